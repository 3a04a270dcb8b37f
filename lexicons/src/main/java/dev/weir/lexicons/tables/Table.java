package dev.weir.lexicons.tables;

import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.anproto.AnRecords;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.keys.Stub;
import dev.weir.lexicons.keys.StubKey;
import dev.weir.lexicons.schema.Constraint;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.lexicons.schema.Relaxations;
import dev.weir.lexicons.schema.Schema;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one collection, with all that the app's views and queries need stored beside them.
 *
 * @param companion whether its records are kept only for accounts that some other collection makes Weir follow
 * @param relaxed the constraints of its lexicon that its records may break
 * @param verifies whether its records must carry valid ANProto messages
 * @param time where a record gives its own time
 * @param keep what a record must pass to be stored
 * @param everyone the rows that pass its {@code public}; null if it has none
 * @param columns one for each property, for people who read SQL
 * @param keys what queries compare, apart from the built-in columns
 */
public record Table(
        String name,
        String sqlName,
        Schema.RecordType type,
        boolean companion,
        Relaxations relaxed,
        boolean verifies,
        RecordPath time,
        List<Condition> keep,
        @Nullable Membership everyone,
        List<Column> columns,
        List<Key> keys,
        List<SearchColumn> searches,
        List<ElementTable> elements,
        List<Membership> memberships,
        List<Feed> feeds,
        List<Index> indexes) {
    public Nsid collection() {
        return type.collection();
    }

    /** Whether it has any use for a record, valid or not. */
    public boolean keeps(Facts facts) {
        return Condition.allHold(keep, facts);
    }

    /** Whether its records may be stubs, which stand for private ones. */
    public boolean hasStubs() {
        return keys.contains(StubKey.SERVICE);
    }

    /** Whether it takes this record for a stub. */
    public boolean isStub(MapValue record) {
        return hasStubs() && Stub.of(record).isPresent();
    }

    /** Why this table cannot take a record, or null if it can. A stub need have none of the lexicon's properties. */
    public @Nullable Violation check(LexiconSet lexicons, RecordKey rkey, MapValue record) {
        if (!isStub(record)) {
            return checkFull(lexicons, rkey, record);
        }
        Relaxations lenient = relaxed;
        for (String property : type.record().required()) {
            lenient = lenient.and(List.of(property), Set.of(Constraint.REQUIRED));
        }
        Violation violation = DataModel.check(record);
        return violation == null
                ? new RecordValidator(lexicons).check(type, rkey, Stub.remainderOf(record), lenient)
                : violation;
    }

    /**
     * The same for what a stub stands for. Its boundary is not the app's to judge: services take one without the
     * {@code $type} that their lexicon wants.
     */
    public @Nullable Violation checkContent(LexiconSet lexicons, RecordKey rkey, MapValue content) {
        MapValue rest = content.toBuilder().putText(Stub.BOUNDARY, null).build();
        return new RecordValidator(lexicons)
                .check(type, rkey, rest, relaxed.and(List.of(Stub.BOUNDARY), Set.of(Constraint.REQUIRED)));
    }

    private @Nullable Violation checkFull(LexiconSet lexicons, RecordKey rkey, MapValue record) {
        // What cannot be relaxed comes first, so that no report offers to relax a forgery's lexicon.
        Violation forged = verifies ? AnRecords.check(rkey, record) : null;
        return forged == null ? new RecordValidator(lexicons).check(type, rkey, record, relaxed) : forged;
    }

    /** Whether a record of this table may fail its lexicon. */
    public boolean isRelaxed() {
        return !relaxed.isEmpty();
    }

    /** A record's {@code _time} is its own, unless it entered the log before that. */
    public Facts factsOf(RecordUri uri, MapValue record, long enteredMicros) {
        long own =
                KeyType.TIME.normalize(time.first(record)) instanceof Value.Int micros ? micros.value() : enteredMicros;
        if (isStub(record)) {
            own = Stub.timeOf(record).orElse(own);
        } else if (verifies && time.first(record) == null) {
            own = AnRecords.timeOf(record).map(Datetimes::toMicros).orElse(own);
        }
        return new Facts(uri, record, Math.min(own, enteredMicros));
    }
}

package dev.weir.lexicons.plan;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.lexicons.schema.Relaxations;
import dev.weir.lexicons.schema.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one collection, with all that the app's views and queries need stored beside them.
 *
 * @param companion whether its records are kept only for accounts that some other collection makes Weir follow
 * @param relaxed the constraints of its lexicon that its records may break
 * @param time where a record gives its own time
 * @param columns one for each property, for people who read SQL
 * @param keys what queries compare, apart from the built-in columns
 */
public record Table(
        String name,
        String sqlName,
        Schema.RecordType type,
        boolean companion,
        Relaxations relaxed,
        RecordPath time,
        List<Column> columns,
        List<Key> keys,
        List<SortKey> sortKeys,
        List<Membership> memberships,
        List<Counter> counters,
        List<Index> indexes) {
    public Nsid collection() {
        return type.collection();
    }

    /** Why this table cannot take a record, or null if it can. */
    public @Nullable Violation check(LexiconSet lexicons, RecordKey rkey, MapValue record) {
        return new RecordValidator(lexicons).check(type, rkey, record, relaxed);
    }

    /** Whether a record of this table may fail its lexicon. */
    public boolean isRelaxed() {
        return !relaxed.isEmpty();
    }

    /** A record's {@code _time} is its own, unless it entered the log before that. */
    public Facts factsOf(RecordUri uri, MapValue record, long enteredMicros) {
        long own =
                KeyType.TIME.normalize(time.first(record)) instanceof Value.Int micros ? micros.value() : enteredMicros;
        return new Facts(uri, record, Math.min(own, enteredMicros));
    }
}

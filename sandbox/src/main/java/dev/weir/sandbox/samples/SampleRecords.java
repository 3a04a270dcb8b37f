package dev.weir.sandbox.samples;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.lexicons.schema.Schema;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.words.Words;
import java.time.Instant;
import java.util.Random;

/** Makes up records that pass their lexicon and look like somebody's. The same seed and calls give the same records. */
public final class SampleRecords {
    private static final String LITERAL = "literal:";

    private final LexiconSet lexicons;
    private final Dice dice;

    public SampleRecords(LexiconSet lexicons, Random random) {
        this(lexicons, new Dice(random));
    }

    public SampleRecords(LexiconSet lexicons, Dice dice) {
        this.lexicons = lexicons;
        this.dice = dice;
    }

    /** A record written at {@code time}, whose links are well formed and lead nowhere. */
    public Sample make(Nsid collection, Instant time) {
        return make(collection, time, Surroundings.NONE);
    }

    /**
     * A record written at {@code time}. Samples of one microsecond may share a key.
     *
     * @throws NoSampleException if the collection has no record lexicon, or no record of a sensible size passes it
     */
    public Sample make(Nsid collection, Instant time, Surroundings surroundings) {
        try {
            Schema.RecordType type =
                    lexicons.record(collection).orElseThrow(() -> new NoSampleException("it is no record type"));
            RecordKey rkey = key(type.key(), time);
            Links links = new Links(lexicons, dice, collection, surroundings);
            MapValue record = new Draft(lexicons, dice, links, time).record(type);
            Violation violation = new RecordValidator(lexicons).check(type, rkey, record);
            if (violation != null) {
                throw new NoSampleException(violation.toString());
            }
            return new Sample(new RepoPath(collection, rkey), record);
        } catch (NoSampleException e) {
            throw new NoSampleException("Cannot make up a record of " + collection + ": " + e.getMessage());
        }
    }

    /** Whether each of its records must point at another, as a like does. Write those after what they point at. */
    public boolean isReaction(Nsid collection) {
        return Links.isReaction(lexicons, collection);
    }

    /** Whether an account can hold only one record of it. */
    public boolean isSingle(Nsid collection) {
        return Links.isSingle(lexicons, collection);
    }

    private RecordKey key(String kind, Instant time) {
        if (kind.startsWith(LITERAL)) {
            String literal = kind.substring(LITERAL.length());
            if (!RecordKey.isValid(literal)) {
                throw new NoSampleException(Quoting.quote(literal) + " cannot be a record's key");
            }
            return new RecordKey(literal);
        }
        return new RecordKey(
                switch (kind) {
                    case "tid" -> Tid.at(time).value();
                    case "nsid" -> Strings.nsid(dice);
                    default -> Words.slug(new Words(dice).phrase()) + '-' + dice.between(1, 999);
                });
    }
}

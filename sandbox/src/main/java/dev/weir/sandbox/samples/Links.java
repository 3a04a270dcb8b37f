package dev.weir.sandbox.samples;

import dev.weir.atproto.data.Base32;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.StringFormat;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.words.Words;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses what the links of one collection's records point at. A lexicon does not say, so this goes by names. */
record Links(LexiconSet lexicons, Dice dice, Nsid from, Surroundings surroundings) {
    private static final Set<String> THREAD_FIELDS = Set.of("parent", "root", "reply", "replyto", "inreplyto");
    private static final int PLC_ID_BYTES = 15;
    private static final int LINK_DEPTH = 4;
    private static final int NAMED = 16;
    private static final int UNLIKELY = -4;

    private record Dangling(RecordUri uri, Cid cid) implements Surroundings.Target {}

    Surroundings.Person person() {
        List<Surroundings.Person> people = surroundings.people();
        return people.isEmpty()
                ? new Surroundings.Person(
                        new Did("did:plc:"
                                + Base32.encode(dice.bytes(PLC_ID_BYTES).toArray())),
                        Words.handleOf(new Words(dice).name()))
                : dice.pick(people);
    }

    /** A record of the likeliest collection that has any, or else one that does not exist. */
    Surroundings.Target record(String field, Instant time) {
        Comparator<Nsid> likelihood = Comparator.comparingInt(to -> likelihood(field.toLowerCase(Locale.ROOT), to));
        return dice.shuffled(surroundings.collections()).stream()
                .filter(to -> !surroundings.records(to).isEmpty())
                .max(likelihood)
                .<Surroundings.Target>map(to -> dice.pickRecent(surroundings.records(to)))
                .orElseGet(() ->
                        dangling(lexicons.collections().stream().max(likelihood).orElse(from), time));
    }

    private Dangling dangling(Nsid collection, Instant time) {
        RepoPath path = new RepoPath(collection, new RecordKey(Tid.at(time).value()));
        return new Dangling(new RecordUri(person().did(), path), Cid.ofBlock(dice.bytes(Long.BYTES)));
    }

    /** A collection that the field is named after comes first, and then the nearest relative that stands on its own. */
    private int likelihood(String field, Nsid to) {
        List<String> theirs = segments(to);
        List<String> ours = segments(from);
        int score = (int) IntStream.range(0, Math.min(theirs.size(), ours.size()))
                .takeWhile(i -> theirs.get(i).equals(ours.get(i)))
                .count();
        if (to.equals(from)) {
            score += THREAD_FIELDS.contains(field) ? NAMED : UNLIKELY;
        }
        if (field.contains(theirs.get(theirs.size() - 1))) {
            score += NAMED;
        } else if (field.equals(theirs.get(theirs.size() - 2))) {
            score += NAMED / 2;
        }
        return score + (isReaction(lexicons, to) || isSingle(lexicons, to) ? UNLIKELY : 0);
    }

    private static List<String> segments(Nsid id) {
        return List.of(id.value().toLowerCase(Locale.ROOT).split("\\.", -1));
    }

    static boolean isSingle(LexiconSet lexicons, Nsid collection) {
        return lexicons.record(collection)
                .filter(type -> type.key().startsWith("literal:"))
                .isPresent();
    }

    static boolean isReaction(LexiconSet lexicons, Nsid collection) {
        return lexicons.record(collection)
                .filter(type -> needsLink(lexicons, type.record(), LINK_DEPTH))
                .isPresent();
    }

    private static boolean needsLink(LexiconSet lexicons, Schema declared, int depth) {
        Schema schema = lexicons.follow(declared);
        if (depth > 0 && schema instanceof Schema.ObjectType object) {
            return object.required().stream()
                    .map(name -> object.properties().getOrDefault(name, Schema.Plain.ANYTHING))
                    .anyMatch(property -> needsLink(lexicons, property, depth - 1));
        } else if (depth > 0 && schema instanceof Schema.ArrayType array) {
            return needsLink(lexicons, array.items(), depth - 1);
        }
        return schema instanceof Schema.StringType text
                && (text.format() == StringFormat.AT_URI || text.format() == StringFormat.DID);
    }
}

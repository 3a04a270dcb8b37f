package dev.weir.lexicons.scaffold;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.StringFormat;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A record type that gets a table, and what its names and properties suggest about it.
 *
 * @param pointers the places in it that name a record or an account
 */
record Kind(
        Lexicon lexicon,
        Schema.RecordType type,
        String table,
        String view,
        boolean isCompanion,
        List<Pointer> pointers) {
    /** Doing one of these twice to the same thing means no more than doing it once. */
    private static final Set<String> REACTIONS = Set.copyOf(Words.of(
            "like dislike favorite favourite fav star heart upvote downvote vote recommend recommendation endorsement"
                    + " repost boost bookmark save pin follow subscription subscribe block mute rsvp vouch"));

    private static final Set<String> REJECTIONS = Set.of("block", "mute", "dislike", "downvote");
    private static final List<String> TIMES = Words.of("created published posted played timestamp time date");
    private static final Set<String> DEADLINES =
            Set.copyOf(Words.of("end ends ended expires expiry expiration until deadline due closes birth birthday"));
    private static final List<String> TEXTS =
            Words.of("title name headline text plaintext content body description bio summary caption message note");
    private static final int MAX_SEARCHED = 4;

    Nsid id() {
        return lexicon.id();
    }

    String description() {
        JsonNode main = lexicon.source().at("/defs/main");
        return main.path("description")
                .asText(lexicon.source().path("description").asText());
    }

    Map<String, Schema> properties() {
        return type.record().properties();
    }

    /** Whether an account has at most one. */
    boolean isSingleton() {
        return type.key().startsWith("literal:");
    }

    /** What it is about: the track of a like, the post of a comment. */
    Optional<Pointer> subject() {
        return pointers.stream()
                .filter(pointer -> pointer.isRequired() && !pointer.isMany())
                .min(Comparator.comparing(pointer -> !pointer.isVague()));
    }

    boolean isReaction() {
        return !isSingleton() && subject().isPresent() && REACTIONS.contains(Words.last(id().value()));
    }

    /** Nobody should get a list of the most blocked without asking for one. */
    boolean isWorthRanking() {
        return isReaction() && !REJECTIONS.contains(Words.last(id().value()));
    }

    /** The property that best stands in for a missing {@code createdAt}. */
    Optional<String> time() {
        if (properties().containsKey("createdAt")) {
            return Optional.empty();
        }
        return strings(string -> string.format() == StringFormat.DATETIME)
                .filter(name -> Collections.disjoint(Words.of(name), DEADLINES))
                .min(Comparator.comparingInt(Kind::rankAsTime));
    }

    private static int rankAsTime(String name) {
        List<String> words = Words.of(name);
        return words.contains("updated") || words.contains("modified")
                ? TIMES.size() + 1
                : words.stream()
                        .mapToInt(TIMES::indexOf)
                        .filter(rank -> rank >= 0)
                        .min()
                        .orElse(TIMES.size());
    }

    /** The properties that hold words which people would search for, titles first. */
    List<String> searched() {
        return strings(string -> string.format() == null
                        && string.allowed().isEmpty()
                        && string.knownValues().isEmpty())
                .filter(name -> TEXTS.contains(Words.last(name)))
                .sorted(Comparator.comparingInt(name -> TEXTS.indexOf(Words.last(name))))
                .limit(MAX_SEARCHED)
                .toList();
    }

    boolean hasTags() {
        return !isSingleton()
                && properties().get("tags") instanceof Schema.ArrayType array
                && array.items() instanceof Schema.StringType string
                && string.format() == null;
    }

    private Stream<String> strings(Predicate<Schema.StringType> test) {
        return properties().entrySet().stream()
                .filter(entry -> entry.getValue() instanceof Schema.StringType string && test.test(string))
                .map(Map.Entry::getKey)
                .filter(Pointer::canBeInAPath);
    }
}

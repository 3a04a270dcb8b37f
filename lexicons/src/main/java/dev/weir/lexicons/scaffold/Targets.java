package dev.weir.lexicons.scaffold;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Nsid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The record types that a pointer is meant to name. No lexicon states this, so it is read from names and descriptions.
 * A wrong guess costs little: a link to a record of another type is left out of the answer.
 *
 * @param isGuess whether nothing speaks for them but that they are near
 */
record Targets(List<Kind> kinds, boolean isGuess) {
    private static final Targets NONE = new Targets(List.of(), false);
    private static final int MAX_TARGETS = 4;
    private static final Pattern NSID_IN_URI = Pattern.compile("at://[^/\\s]+/([\\w.-]+)/");
    private static final Pattern DOTTED = Pattern.compile("[\\w-]+(?:\\.[\\w-]+){2,}+");

    /** Other apps often point at a post there, which is none of their own posts. */
    private static final Set<String> BLUESKY = Set.of("bsky", "bluesky");

    /** Words that descriptions use for any record at all. */
    private static final Set<String> COMMON =
            Set.copyOf(Words.of("record reference account content item subject data"));

    static Targets of(Kind source, Pointer pointer, List<Kind> all) {
        String prose = String.join(" ", pointer.descriptions());
        Set<String> spelled =
                DOTTED.matcher(prose).results().map(MatchResult::group).collect(toSet());
        List<Kind> named =
                all.stream().filter(kind -> spelled.contains(kind.id().value())).toList();
        if (!named.isEmpty()) {
            return new Targets(named.stream().limit(MAX_TARGETS).toList(), false);
        }
        if (NSID_IN_URI.matcher(prose).results().anyMatch(match -> Nsid.isValid(match.group(1)))) {
            return NONE;
        }
        if (pointer.isParent()) {
            return new Targets(List.of(source), false);
        }
        boolean isToBluesky = !Collections.disjoint(Words.of(pointer.path() + " " + prose), BLUESKY);
        List<Kind> eligible = all.stream()
                .filter(kind -> !isToBluesky || BLUESKY.contains(Naming.publisher(kind.id())))
                .toList();
        List<Kind> byName = nearest(
                source,
                eligible.stream()
                        .filter(kind -> isCalled(kind, pointer.name(), kind.id().equals(source.id()))));
        if (byName.size() == 1) {
            return new Targets(byName, false);
        }
        List<Kind> relatives = eligible.stream()
                .filter(kind -> isToBluesky || closeness(source, kind) >= 2)
                .toList();
        List<String> sentences = new ArrayList<>(pointer.descriptions());
        if (pointer.isVague()) {
            sentences.add(source.description());
        }
        for (String sentence : sentences) {
            List<Kind> described = nearest(
                    source,
                    relatives.stream().filter(kind -> !kind.id().equals(source.id()) && isMentioned(kind, sentence)));
            if (!described.isEmpty() && described.size() <= MAX_TARGETS) {
                return new Targets(described, false);
            }
        }
        if (pointer.name().equals("root")) {
            return new Targets(List.of(source), source.subject().isPresent());
        }
        return pointer.isVague() ? neighbours(source, relatives) : NONE;
    }

    /** What can be liked or listed: a record type that stands for itself, and is not about another. A comment can be liked too. */
    private static Targets neighbours(Kind source, List<Kind> relatives) {
        List<Kind> others = relatives.stream()
                .filter(kind -> !kind.id().equals(source.id()) && !kind.isSingleton())
                .filter(kind -> source.pointers().stream().noneMatch(pointer -> isCalled(kind, pointer.name(), false)))
                .toList();
        List<Kind> near =
                nearest(source, others.stream().filter(kind -> kind.subject().isEmpty()));
        if (near.size() > MAX_TARGETS) {
            return NONE;
        }
        List<Kind> comments = nearest(
                source,
                others.stream()
                        .filter(kind -> source.isReaction()
                                && kind.subject().isPresent()
                                && !kind.isReaction()
                                && !kind.searched().isEmpty()));
        return new Targets(
                Stream.concat(near.stream(), comments.stream())
                        .limit(MAX_TARGETS)
                        .toList(),
                true);
    }

    /** A post's {@code quotedPost} is a post, but an item's {@code item} is what it stands for. */
    private static boolean isCalled(Kind kind, String name, boolean isOwnType) {
        String noun = Naming.noun(kind.id());
        String words = (isOwnType ? "" : "_") + Words.snake(name);
        return Stream.of(noun, Words.plural(noun)).anyMatch(form -> words.endsWith("_" + Words.snake(form)));
    }

    private static boolean isMentioned(Kind kind, String sentence) {
        String noun = Naming.noun(kind.id());
        return !kind.isReaction() && !COMMON.contains(noun) && Words.mentions(sentence, noun);
    }

    private static List<Kind> nearest(Kind source, Stream<Kind> candidates) {
        TreeMap<Integer, List<Kind>> byCloseness =
                candidates.collect(groupingBy(kind -> closeness(source, kind), TreeMap::new, Collectors.toList()));
        return byCloseness.isEmpty() ? List.of() : byCloseness.lastEntry().getValue();
    }

    /** How many segments the groups of two NSIDs start with alike. */
    private static int closeness(Kind one, Kind other) {
        String[] first = one.id().value().split("\\.", -1);
        String[] second = other.id().value().split("\\.", -1);
        int shared = 0;
        while (shared < Math.min(first.length, second.length) - 1 && first[shared].equalsIgnoreCase(second[shared])) {
            shared++;
        }
        return shared;
    }
}

package dev.weir.lexicons.scaffold;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Nsid;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Names record types after their NSIDs, with as many segments as it takes to tell them apart. */
final class Naming {
    /** Alone, these say nothing: {@code poll.definition} is a poll. */
    private static final Set<String> BLAND = Set.copyOf(Words.of("definition declaration record main basic default"));

    private static final Set<String> BUILT_IN = Set.of("account");

    private Naming() {}

    /** The first two segments, which are the publisher's domain as a rule. */
    static String family(String nsid) {
        return nsid.replaceFirst("^([^.]+\\.[^.]+).*", "$1").toLowerCase(Locale.ROOT);
    }

    /** The segment that says what a record type is. */
    static String noun(Nsid id) {
        return BLAND.contains(fromEnd(id, 0)) ? fromEnd(id, 1) : fromEnd(id, 0);
    }

    /** The publisher's name: the second segment. */
    static String publisher(Nsid id) {
        return id.value().split("\\.", -1)[1];
    }

    private static String fromEnd(Nsid id, int steps) {
        String[] segments = id.value().split("\\.", -1);
        return segments[Math.max(0, segments.length - 1 - steps)];
    }

    /** A singular name for each. They may still clash where NSIDs differ only in letter case or hyphens. */
    static Map<Nsid, String> of(List<Nsid> ids, Set<Nsid> companions, Consumer<String> warnings) {
        Set<String> all = ids.stream().map(Nsid::value).collect(toSet());
        // What lies below another record type is a part of it: gallery.item is a galleryItem.
        Function<Nsid, String> plain = id -> all.contains(id.value().replaceFirst("\\.[^.]*$", ""))
                ? Words.camel(fromEnd(id, 1), fromEnd(id, 0))
                : Words.camel(noun(id));
        List<Function<Nsid, String>> ways = List.of(
                plain,
                id -> Words.camel(companions.contains(id) ? publisher(id) : "", plain.apply(id)),
                id -> Words.camel(publisher(id), plain.apply(id)),
                id -> Words.camel(fromEnd(id, 1), fromEnd(id, 0)),
                id -> Words.camel(id.value().replaceFirst("^[^.]*", "")));
        Map<Nsid, String> names = new TreeMap<>();
        for (List<Nsid> rivals : ids.stream()
                .collect(groupingBy(plain, TreeMap::new, Collectors.toList()))
                .values()) {
            Function<Nsid, String> way = ways.stream()
                    .filter(candidate -> rivals.stream()
                                    .map(candidate)
                                    .filter(name -> !BUILT_IN.contains(name))
                                    .distinct()
                                    .count()
                            == rivals.size())
                    .findFirst()
                    .orElse(id -> Words.camel(id.value()));
            rivals.forEach(id -> names.put(id, way.apply(id)));
            if (rivals.size() > 1) {
                warnings.accept(rivals.stream().map(Nsid::value).collect(joining(" and ")) + " would share the name "
                        + plain.apply(rivals.get(0)) + ", and are called "
                        + rivals.stream().map(way).collect(joining(" and ")));
            }
        }
        return names;
    }
}

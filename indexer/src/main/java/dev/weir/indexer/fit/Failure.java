package dev.weir.indexer.fit;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.schema.Constraint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The records of one table that break one constraint at one place.
 *
 * @param constraint a lexicon's keyword. The others cannot be relaxed: a table's {@code verify}, or empty for the data model
 * @param example the URI of one of them, whose {@code problem} this has
 */
public record Failure(String place, String constraint, long count, String example, String problem) {
    public MapValue.Builder toValue() {
        return MapValue.builder()
                .put("path", place)
                .putText("constraint", constraint.isEmpty() ? null : constraint)
                .put("count", count)
                .put("example", example)
                .put("problem", problem);
    }

    private boolean canBeRelaxed() {
        return Constraint.named(constraint).isPresent();
    }

    /** Two lines, indented. */
    public String describe() {
        return String.format(
                Locale.ROOT,
                "  %,7d  %s: %s\n           such as %s: %s",
                count,
                place.isEmpty() ? "the record" : place,
                (constraint.isEmpty() ? "the data model" : constraint)
                        + (canBeRelaxed() ? "" : ", which cannot be relaxed"),
                example,
                problem);
    }

    /** The option of {@code app.yaml} that lifts these constraints. Empty if none of them can be. */
    public static Optional<String> relaxOption(Collection<Failure> failures) {
        Map<String, List<String>> byPlace = new LinkedHashMap<>();
        failures.stream()
                .filter(Failure::canBeRelaxed)
                .forEach(failure -> byPlace.computeIfAbsent(failure.place(), place -> new ArrayList<>())
                        .add(failure.constraint()));
        return byPlace.isEmpty()
                ? Optional.empty()
                : Optional.of(byPlace.entrySet().stream()
                        .map(entry -> asKey(entry.getKey()) + ": "
                                + (entry.getValue().size() == 1
                                        ? entry.getValue().get(0)
                                        : entry.getValue()))
                        .collect(joining(", ", "relax: {", "}")));
    }

    /** A string in JSON is one in YAML too. */
    private static String asKey(String place) {
        return place.matches("(?i)(?!null$)[a-z_][\\w.]*") ? place : DataJson.toText(new Value.Text(place));
    }
}

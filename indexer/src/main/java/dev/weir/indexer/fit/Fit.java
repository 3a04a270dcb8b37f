package dev.weir.indexer.fit;

import dev.weir.atproto.data.MapValue;
import dev.weir.lexicons.tables.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What a changed lexicon would do to the stored records of one table.
 *
 * @param stored how many records were tried, not counting the quarantine's
 * @param failures those of them that would fail, the largest group first
 * @param returning how many of the {@code quarantined} would be valid
 */
public record Fit(String app, Table table, long stored, List<Failure> failures, long quarantined, long returning) {
    private static final int FAILURES_SHOWN = 20;

    public long failing() {
        return failures.stream().mapToLong(Failure::count).sum();
    }

    private List<Failure> shown() {
        return failures.subList(0, Math.min(failures.size(), FAILURES_SHOWN));
    }

    public MapValue.Builder toValue() {
        return MapValue.builder()
                .put("app", app)
                .put("table", table.name())
                .putText("collection", table.collection())
                .put("stored", stored)
                .put("failing", failing())
                .put(
                        "failures",
                        shown().stream()
                                .map(failure -> failure.toValue().build())
                                .toList())
                .putText("relax", Failure.relaxOption(shown()).orElse(null))
                .put("quarantined", quarantined)
                .put("returning", returning);
    }

    public String describe() {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "Fit of %s.%s: %,d of %,d stored records would fail%s",
                app,
                table.name(),
                failing(),
                stored,
                failures.isEmpty() ? "." : ", and be kept in the quarantine."));
        shown().forEach(failure -> lines.add(failure.describe()));
        if (failures.size() > FAILURES_SHOWN) {
            lines.add("  and " + (failures.size() - FAILURES_SHOWN) + " smaller groups");
        }
        Failure.relaxOption(shown())
                .ifPresent(option -> lines.add("  To serve them anyway, add to the table: " + option));
        if (quarantined > 0) {
            lines.add(String.format(
                    Locale.ROOT, "  %,d of %,d quarantined records would come back.", returning, quarantined));
        }
        return String.join("\n", lines);
    }
}

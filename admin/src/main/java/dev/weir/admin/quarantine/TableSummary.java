package dev.weir.admin.quarantine;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.indexer.fit.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * One table's part of the quarantine.
 *
 * @param groups the largest, which need not add up to {@code count}
 */
public record TableSummary(String app, String table, Nsid collection, long count, List<Failure> groups) {
    public String name() {
        return app + '.' + table;
    }

    /** How many records are in none of the groups. */
    public long others() {
        return count - groups.stream().mapToLong(Failure::count).sum();
    }

    /** The table's option that would admit them, if any can be. */
    public Optional<String> relax() {
        return Failure.relaxOption(groups);
    }

    MapValue toValue() {
        return MapValue.builder()
                .put("type", "table")
                .put("app", app)
                .put("table", table)
                .putText("collection", collection)
                .put("count", count)
                .put(
                        "groups",
                        groups.stream().map(group -> group.toValue().build()).toList())
                .putText("relax", relax().orElse(null))
                .put("text", describe())
                .build();
    }

    private String describe() {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(Locale.ROOT, "%s (%s): %,d in the quarantine", name(), collection, count));
        groups.forEach(group -> lines.add(group.describe()));
        if (others() > 0) {
            lines.add(String.format(Locale.ROOT, "  %,7d  in smaller groups", others()));
        }
        relax().ifPresent(option -> lines.add("  To serve them anyway, add to the table: " + option));
        return String.join("\n", lines);
    }
}

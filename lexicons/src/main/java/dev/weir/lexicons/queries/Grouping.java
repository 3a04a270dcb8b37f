package dev.weir.lexicons.queries;

import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.tables.Counter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are counted by a key.
 *
 * @param parts empty if the counter always has the answer
 * @param counter has the answer whenever every {@link Filter.Within} is of all time; null if none can
 * @param view null unless the key is a link, and is shown as a row of this view
 * @param with what is embedded in that row
 */
public record Grouping(
        KeyType keyType,
        List<Part> parts,
        @Nullable Counter counter,
        @Nullable String view,
        Embeds with,
        Order order) {
    /** Some of the rows, and their key. */
    public record Part(Rows rows, Term by) {}

    /** Which groups come first. */
    public enum Order {
        /** The largest, and of equals the least key. */
        COUNT,
        EARLIEST_DAY,
        LATEST_DAY
    }
}

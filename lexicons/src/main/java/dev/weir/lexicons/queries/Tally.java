package dev.weir.lexicons.queries;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.tables.Counter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A count or a sum. */
public sealed interface Tally {
    /** Read from a counter, at the key that {@code at} gives; at its total if that is null. */
    record Stored(
            Counter counter, KeyType keyType, @Nullable Operand at) implements Tally {}

    /**
     * Worked out at the request, because no counter can hold it.
     *
     * @param ofAllTime has the answer whenever every {@link Filter.Within} is of all time; null if no counter can
     */
    record Computed(List<Part> parts, @Nullable Stored ofAllTime) implements Tally {}

    /** Some of the rows, and the key that is added up; null to count. */
    record Part(Rows rows, @Nullable Key summed) {}
}

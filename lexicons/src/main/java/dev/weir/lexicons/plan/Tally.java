package dev.weir.lexicons.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A count or a sum. */
public sealed interface Tally {
    /** Read from a counter, at the key that {@code at} gives; at its total if that is null. */
    record Stored(Counter counter, Condition.@Nullable Operand at) implements Tally {}

    /** Worked out at the request, because no counter can hold it. */
    record Computed(
            String view, List<Condition> where, @Nullable Key summed) implements Tally {}
}

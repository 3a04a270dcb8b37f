package dev.weir.lexicons.tables;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A B-tree over the visible rows of a view. */
public record Index(List<String> columns, @Nullable Membership membership) {
    /** Whether it can do all that the other does. */
    public boolean covers(Index other) {
        return Objects.equals(membership, other.membership) && Collections.indexOfSubList(columns, other.columns) == 0;
    }
}

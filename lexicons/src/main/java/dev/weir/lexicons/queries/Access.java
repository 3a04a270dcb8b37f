package dev.weir.lexicons.queries;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.tables.Counter;
import dev.weir.lexicons.tables.ElementTable;
import dev.weir.lexicons.tables.Index;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How rows are found. It only narrows the search: all their filters are applied whichever it is. */
public sealed interface Access {
    /** The filters name the row, by its URI, its author and key, or its web address. */
    record ById() implements Access {}

    /**
     * A range of the view's own table.
     *
     * @param index null where the primary key is walked
     * @param isSingle whether it has at most one row, since the view is unique by its equalities
     */
    record Range(@Nullable Index index, boolean isSingle) implements Access {}

    /** The records whose array has this value. */
    record Elements(ElementTable table, Operand value) implements Access {}

    /** The keys of a counter, in the order of their counts. */
    record Ranking(Counter counter, Term term) implements Access {}

    /**
     * A range for each value that other rows give, merged: the posts of each publication that the viewer subscribes to.
     *
     * @param key must equal {@code sourceKey} of one of the {@code source} rows
     * @param index null if the key is the primary one
     * @param implied the filters that every such row passes
     */
    record Joined(Key key, @Nullable Index index, Rows source, Key sourceKey, List<Filter> implied) implements Access {}

    /**
     * The rows that a search's words lead to.
     *
     * @param otherwise where so many rows have the words that it is quicker to walk this until a page is full
     */
    record Words(Filter.Matches search, Range otherwise) implements Access {}

    /**
     * The stubs that the viewer's keyed hashes lead to.
     *
     * @param otherwise as for {@link Words}
     */
    record Private(Filter.Private test, Range otherwise) implements Access {}
}

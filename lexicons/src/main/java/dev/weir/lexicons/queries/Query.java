package dev.weir.lexicons.queries;

import java.util.List;
import java.util.Map;

/** An endpoint. */
public sealed interface Query {
    Inputs inputs();

    /** The parameters that it requires, apart from those of its kind, such as {@code limit}. */
    default Map<String, ParameterType> parameters() {
        return inputs().parameters();
    }

    /**
     * What its conditions use.
     *
     * @param needsViewer whether it answers only a caller who is signed in
     * @param searches whether it uses an index of words
     */
    record Inputs(Map<String, ParameterType> parameters, boolean needsViewer, boolean searches) {}

    /** One of the selections that are merged into an answer. All have orders of the same shape. */
    record Branch(Selection selection, Embeds with) {
        public String view() {
            return selection.rows().view();
        }
    }

    /** A page of rows. */
    record Page(List<Branch> branches, Inputs inputs) implements Query {}

    /** The first row. */
    record One(List<Branch> branches, Inputs inputs) implements Query {}

    /** A count or a sum. */
    record Aggregate(Tally tally, Inputs inputs) implements Query {}

    /** Counts by a key. */
    record Group(Grouping grouping, Inputs inputs) implements Query {}

    /** The rows that the request lists. */
    record Batch(String view) implements Query {
        @Override
        public Inputs inputs() {
            return new Inputs(Map.of(), false, false);
        }
    }
}

package dev.weir.lexicons.plan;

import java.util.Map;

/** An endpoint. */
public sealed interface Query {
    /** The parameters that it requires, apart from those of its kind, such as {@code limit}. */
    Map<String, KeyType> parameters();

    /** A page of rows. */
    record Page(Selection selection, Embeds with, Map<String, KeyType> parameters) implements Query {}

    /** The first row. */
    record One(Selection selection, Embeds with, Map<String, KeyType> parameters) implements Query {}

    /** A count or a sum. */
    record Aggregate(Tally tally, Map<String, KeyType> parameters) implements Query {}

    /** The rows that the request lists. */
    record Batch(String view) implements Query {
        @Override
        public Map<String, KeyType> parameters() {
            return Map.of();
        }
    }
}

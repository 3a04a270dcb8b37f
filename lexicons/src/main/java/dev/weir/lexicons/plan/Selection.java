package dev.weir.lexicons.plan;

import java.util.List;

/** The visible rows of a view that pass some conditions, in an order. */
public record Selection(String view, List<Condition> where, Order order) {
    /** The column that rows are sorted by. Ties go by URI, in the same direction. */
    public record Order(String column, SqlType type, boolean descending) {}
}

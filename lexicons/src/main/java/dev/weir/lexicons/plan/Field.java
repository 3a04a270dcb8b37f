package dev.weir.lexicons.plan;

/** What a view returns beside its record. Numbers are always returned; other views only where a query asks. */
public sealed interface Field {
    String name();

    /** The rows of {@code view} that the record points at. */
    record Link(String name, Key.Link key, String view, int limit) implements Field {}

    /** The first row of a selection. */
    record One(String name, Selection selection) implements Field {}

    /** A count or a sum over a selection. */
    record Aggregate(String name, Tally tally) implements Field {}

    /** How many of a link's targets would be shown. */
    record LinkCount(String name, Link link) implements Field {}
}

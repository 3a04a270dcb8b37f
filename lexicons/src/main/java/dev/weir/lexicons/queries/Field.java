package dev.weir.lexicons.queries;

import dev.weir.lexicons.media.Media;
import java.util.List;
import java.util.Optional;

/** What a view returns beside its record. Other views are returned only where a query asks, and the rest always. */
public sealed interface Field {
    String name();

    /** Whether it is absent for a caller who is not signed in. */
    default boolean needsViewer() {
        return false;
    }

    /** The view of the rows that it shows, if it can show any. */
    default Optional<String> embeddedView() {
        if (this instanceof Linked linked) {
            return Optional.of(linked.link().view());
        }
        return this instanceof One one ? Optional.of(one.selection().rows().view()) : Optional.empty();
    }

    /** What the record points at. */
    record Linked(String name, Link link) implements Field {}

    /** How many of a link's targets would be shown. */
    record LinkCount(String name, Linked linked) implements Field {}

    /** The first row of a selection. */
    record One(String name, Selection selection, boolean needsViewer) implements Field {}

    /** The URI of the first row of the first selection that has one; a DID if that is a view of accounts. */
    record Has(String name, List<Selection> selections, boolean needsViewer) implements Field {}

    /** Whether the record is an enrolment that a configured Stratos service has attested. */
    record Attested(String name) implements Field {}

    /** The address of a picture, a sound or a video; a list of them for a path through an array. */
    record Address(String name, Media media) implements Field {}

    /** A count or a sum. */
    record Aggregate(String name, Tally tally, boolean needsViewer) implements Field {}
}

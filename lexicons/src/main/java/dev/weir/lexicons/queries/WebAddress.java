package dev.weir.lexicons.queries;

import dev.weir.lexicons.keys.Key;
import org.jspecify.annotations.Nullable;

/**
 * One form of a record's web address. With a link, the address is never stored whole, since either part can
 * change without the other: it is {@code base} of the linked row, a slash, and {@code own}.
 *
 * @param base null if {@code own} is all of it
 */
public record WebAddress(@Nullable Base base, Key own) {
    /** The start of an address, as a key of the row that a link shows. */
    public record Base(Link link, Key key) {}
}

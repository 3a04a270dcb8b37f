package dev.weir.richtext.model;

import dev.weir.atproto.data.BlobRef;

/**
 * A picture.
 *
 * @param width in pixels, or 0 if unknown, like {@code height}
 */
public record Image(Source source, String alt, int width, int height) {
    /** Where its bytes are. */
    public sealed interface Source permits Stored, Target.Web {}

    /** A blob of the document's author. */
    public record Stored(BlobRef blob) implements Source {}
}

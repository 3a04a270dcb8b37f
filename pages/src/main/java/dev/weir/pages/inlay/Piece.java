package dev.weir.pages.inlay;

import dev.weir.pages.definitions.Destination;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a drawing is made of. Class names are never a component's own words. */
public sealed interface Piece {
    /** Text, which stays text. */
    record Words(String text) implements Piece {}

    /** A block. */
    record Box(String classes, List<Piece> children) implements Piece {}

    /** A run of text, as a heading of level 1 or 2, or with level 0 as none. */
    record Line(String classes, int level, List<Piece> children) implements Piece {}

    /** A link, with a label if nothing in it can be read out. */
    record Anchor(
            String classes,
            Destination destination,
            @Nullable String label,
            List<Piece> children) implements Piece {}

    /** A moment. */
    record Time(Instant instant) implements Piece {}

    /** An image at an address that the page may load. */
    record Picture(String classes, String address, String alt) implements Piece {}

    /** One of a group, of which one is open at a time. */
    record Tab(String group, boolean isOpen, String label, List<Piece> children) implements Piece {}

    /** Another record's card, as trusted HTML. */
    record Embed(String html) implements Piece {}

    /** Whether a screen reader would find something to say. */
    static boolean speaks(List<Piece> pieces) {
        return pieces.stream().anyMatch(piece -> {
            if (piece instanceof Words words) {
                return !words.text().isBlank();
            } else if (piece instanceof Picture picture) {
                return !picture.alt().isBlank();
            } else if (piece instanceof Box box) {
                return speaks(box.children());
            }
            return !(piece instanceof Line line) || speaks(line.children());
        });
    }
}

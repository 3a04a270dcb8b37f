package dev.weir.richtext.model;

import dev.weir.atproto.syntax.AtUri;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a document that takes the whole width. */
public sealed interface Block {
    /** The blocks directly inside it. */
    default List<Block> children() {
        return List.of();
    }

    /** Running text. */
    record Paragraph(List<Inline> content, Size size) implements Block {
        /** Relative to the text around it. */
        public enum Size {
            SMALL,
            NORMAL,
            LARGE
        }

        public Paragraph(List<Inline> content) {
            this(content, Size.NORMAL);
        }
    }

    /**
     * A title of a section.
     *
     * @param level from 1 to 6
     * @param id what links call it; if empty, its words do
     */
    record Heading(int level, String id, List<Inline> content) implements Block {}

    /** Somebody else's words. */
    record Quote(List<Block> children) implements Block {}

    /**
     * A list.
     *
     * @param start the number of the first item, or null for bullets
     */
    record Listing(@Nullable Integer start, List<Item> items) implements Block {
        /** An item, which is a task if {@code checked} is not null. */
        public record Item(@Nullable Boolean checked, List<Block> blocks) {}

        @Override
        public List<Block> children() {
            return items.stream().flatMap(item -> item.blocks().stream()).toList();
        }
    }

    /** Text whose spacing matters. The language may be empty. */
    record Code(String text, String language) implements Block {}

    /** Mathematics, which is shown as its source. */
    record Formula(String tex) implements Block {}

    /** A change of subject. */
    record Rule() implements Block {}

    /** One image, or several side by side. */
    record Gallery(List<Image> images) implements Block {}

    /** Rows of cells. */
    record Table(List<List<Cell>> rows) implements Block {
        /** A cell, and how many columns and rows it spans. */
        public record Cell(
                boolean isHeader, @Nullable Alignment alignment, int columns, int rows, List<Block> blocks) {}

        @Override
        public List<Block> children() {
            return rows.stream()
                    .flatMap(List::stream)
                    .flatMap(cell -> cell.blocks().stream())
                    .toList();
        }
    }

    /** Blocks that are set against one margin, both or neither. */
    record Aligned(Alignment alignment, List<Block> children) implements Block {}

    /** Blocks that the reader unfolds. */
    record Details(String summary, List<Block> children) implements Block {}

    /** Another page of the same document, at the place that refers to it. */
    record SubPage(List<Block> children) implements Block {}

    /** A call to follow a link. */
    record Button(String text, Target target) implements Block {}

    /** A link with a preview, which also stands in for a frame or a player. Its texts may be empty. */
    record Bookmark(
            Target.Web target,
            String title,
            String description,
            @Nullable Image preview) implements Block {}

    /** A record or an account, to be shown as its card. */
    record Embed(AtUri uri) implements Block {}

    /** Tells the reader that something is not shown. It is no part of the text. */
    enum Omission implements Block {
        MEMBERS_ONLY,
        TOO_LONG,
        PAGES_UNAVAILABLE,
        INTERACTIVE,
        SIGNUP,
        POSTS_LIST
    }
}

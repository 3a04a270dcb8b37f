package dev.weir.richtext.read;

import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.model.Inline;
import dev.weir.richtext.model.Style;
import dev.weir.richtext.model.Target;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A document being read: its footnotes, and what is left of its budget. Readers pay for what they add, so the size of
 * a document, and the time that it takes to write, are bounded however often its source refers to one thing.
 */
final class Draft {
    /** Blocks within blocks. */
    static final int MAX_DEPTH = 24;

    static final int MAX_PARTS = 100_000;
    static final int MAX_CHARACTERS = 1_000_000;

    /** Parsing some Markdown takes time by the square of its length. */
    static final int MAX_MARKDOWN = 100_000;

    private final Map<String, List<Block>> notes = new LinkedHashMap<>();
    private int parts = MAX_PARTS;
    private int characters = MAX_CHARACTERS;
    private int elements = MAX_PARTS;
    private int markdown = MAX_MARKDOWN;
    private boolean isCut;

    /** Pays for a block, a cell or a span. False once the budget is spent. */
    boolean admits() {
        boolean fits = parts > 0 && characters > 0;
        if (fits) {
            parts--;
        }
        isCut |= !fits;
        return fits;
    }

    boolean admits(int depth) {
        isCut |= depth > MAX_DEPTH;
        return depth <= MAX_DEPTH && admits();
    }

    /** Pays for an element of HTML, which may make no part. */
    boolean admitsElement() {
        return elements-- > 0;
    }

    /** Pays for a text, and gives as much of it as fits. */
    String take(String text) {
        String taken = first(Math.max(characters, 0), text);
        characters -= text.length();
        return taken;
    }

    String takeMarkdown(String source) {
        String taken = first(markdown, source);
        markdown -= taken.length();
        return taken;
    }

    /** The start of a text, which ends between two characters. */
    String first(int length, String text) {
        if (text.length() <= length) {
            return text;
        }
        isCut = true;
        return text.substring(
                0, length > 0 && Character.isHighSurrogate(text.charAt(length - 1)) ? length - 1 : length);
    }

    /** Adds a span, if it has text. A link is paid for at each change to it, since it is written that often. */
    void span(List<Inline> line, String text, Set<Style> styles, @Nullable Target link) {
        if (!text.isEmpty() && admits()) {
            add(line, new Inline.Span(take(text), styles, link));
        }
    }

    void add(List<Inline> line, Inline inline) {
        Target link = inline.link();
        if (link != null
                && (line.isEmpty() || !link.equals(line.get(line.size() - 1).link()))) {
            characters -= link.toString().length();
        }
        line.add(inline);
    }

    /** The first of an id stays. */
    void note(String id, List<Block> blocks) {
        notes.putIfAbsent(id, blocks);
    }

    void cut() {
        isCut = true;
    }

    Document finish(List<Block> blocks) {
        return new Document(
                isCut
                        ? Stream.concat(blocks.stream(), Stream.of(Block.Omission.TOO_LONG))
                                .toList()
                        : blocks,
                notes);
    }
}

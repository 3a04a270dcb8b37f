package dev.weir.richtext.write;

import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.model.Image;
import dev.weir.richtext.model.Inline;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes what a reader would read: no markup, and no addresses behind links. */
public final class PlainText {
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Cc}]+");

    private PlainText() {}

    /** All the text, for search: a line for each block, with the descriptions of images, and then the footnotes. */
    public static String of(Document document) {
        return Stream.concat(
                        Stream.of(document),
                        document.notes().values().stream().map(note -> new Document(note, Map.of())))
                .flatMap(part -> part.allBlocks().stream())
                .map(PlainText::ownText)
                .filter(text -> !text.isBlank())
                .collect(Collectors.joining("\n"));
    }

    /**
     * The start of the running text, or of any text if there is none, on one line.
     *
     * @param length the most UTF-16 units to give, with the ellipsis that marks a cut
     */
    public static String excerpt(Document document, int length) {
        StringBuilder running = new StringBuilder();
        for (Block block : document.allBlocks()) {
            if (block instanceof Block.Paragraph paragraph && running.length() <= length + 1) {
                running.append(oneLine(of(paragraph.content()))).append(' ');
            }
        }
        String text = oneLine(running.toString().isBlank() ? of(document) : running.toString());
        return text.length() <= length ? text : start(text, length);
    }

    private static String oneLine(String text) {
        return SPACES.matcher(text).replaceAll(" ").strip();
    }

    /** Ends after a word, unless that would lose half, and then after a character. */
    private static String start(String text, int length) {
        if (length < 1) {
            return "";
        }
        int end = text.lastIndexOf(' ', length - 1);
        if (end < length / 2) {
            Matcher character = Pattern.compile("\\X").matcher(text);
            end = 0;
            while (character.find() && character.end() < length) {
                end = character.end();
            }
        }
        return text.substring(0, end).stripTrailing() + "…";
    }

    static String of(List<Inline> line) {
        StringBuilder text = new StringBuilder();
        for (Inline inline : line) {
            if (inline instanceof Inline.Span span) {
                text.append(span.text());
            } else if (inline instanceof Inline.Picture picture) {
                text.append(' ').append(picture.image().alt()).append(' ');
            }
        }
        return text.toString();
    }

    /** Without the text of the blocks inside it. */
    private static String ownText(Block block) {
        if (block instanceof Block.Paragraph paragraph) {
            return of(paragraph.content());
        } else if (block instanceof Block.Heading heading) {
            return of(heading.content());
        } else if (block instanceof Block.Code code) {
            return code.text();
        } else if (block instanceof Block.Formula formula) {
            return formula.tex();
        } else if (block instanceof Block.Gallery gallery) {
            return gallery.images().stream().map(Image::alt).collect(Collectors.joining("\n"));
        } else if (block instanceof Block.Details details) {
            return details.summary();
        } else if (block instanceof Block.Button button) {
            return button.text();
        } else if (block instanceof Block.Bookmark bookmark) {
            return (bookmark.title() + "\n" + bookmark.description()).strip();
        }
        return "";
    }
}

package dev.weir.richtext.read;

import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Inline;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Makes blocks of a line's pieces. A line that shows nothing makes none. */
final class Lines {
    private static final Pattern EMPTY_LINE = Pattern.compile("\r?\n[ \t\r]*+\n[\r\n]*+");

    private Lines() {}

    static List<Block> paragraph(List<Inline> line, Block.Paragraph.Size size) {
        return Inline.isBlank(line) ? List.of() : List.of(new Block.Paragraph(line, size));
    }

    static List<Block> heading(int level, String id, List<Inline> line) {
        return Inline.isBlank(line) ? List.of() : List.of(new Block.Heading(level, id, line));
    }

    /** Splits at empty lines, except within a link, which would be repeated without having been paid for. */
    static List<Block> paragraphs(List<Inline> line, Draft draft) {
        List<Block> blocks = new ArrayList<>();
        List<Inline> current = new ArrayList<>();
        for (Inline inline : line) {
            if (!(inline instanceof Inline.Span span) || span.link() != null) {
                current.add(inline);
                continue;
            }
            String[] texts = EMPTY_LINE.split(span.text(), -1);
            for (int i = 0; i < texts.length && (i == 0 || draft.admits()); i++) {
                if (i > 0) {
                    blocks.addAll(paragraph(current, Block.Paragraph.Size.NORMAL));
                    current = new ArrayList<>();
                }
                if (!texts[i].isEmpty()) {
                    current.add(new Inline.Span(texts[i], span.styles(), null));
                }
            }
        }
        blocks.addAll(paragraph(current, Block.Paragraph.Size.NORMAL));
        return blocks;
    }
}

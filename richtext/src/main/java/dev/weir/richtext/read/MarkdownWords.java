package dev.weir.richtext.read;

import java.util.Optional;
import org.commonmark.ext.gfm.tables.TableCell;
import org.commonmark.node.Block;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Image;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;

/** Takes the words out of parsed Markdown, with white space wherever a reader sees a break. */
final class MarkdownWords {
    private final StringBuilder words = new StringBuilder();

    private MarkdownWords() {}

    /** Empty if it has raw HTML or TeX. */
    static Optional<String> of(Node root) {
        MarkdownWords reader = new MarkdownWords();
        return reader.read(root) ? Optional.of(reader.words.toString()) : Optional.empty();
    }

    private boolean read(Node node) {
        if (node instanceof Text text) {
            words.append(text.getLiteral());
            return true;
        } else if (MarkdownExtras.isRaw(node)) {
            return false;
        }
        boolean standsApart = node instanceof Block
                || node instanceof TableCell
                || node instanceof Image
                || node instanceof SoftLineBreak
                || node instanceof HardLineBreak;
        words.append(standsApart ? " " : "").append(codeIn(node));
        for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
            if (!read(child)) {
                return false;
            }
        }
        words.append(standsApart ? " " : "");
        return true;
    }

    private static String codeIn(Node node) {
        if (node instanceof Code code) {
            return code.getLiteral();
        } else if (node instanceof FencedCodeBlock block) {
            return block.getLiteral();
        }
        return node instanceof IndentedCodeBlock block ? block.getLiteral() : "";
    }
}

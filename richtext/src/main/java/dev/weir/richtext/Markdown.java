package dev.weir.richtext;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.node.Block;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** Reads CommonMark, as strangers write it. */
public final class Markdown {
    /** Past this, a text is cut before it is parsed, which bounds the time that any one can take. */
    private static final int MAX_CHARACTERS = 100_000;

    /** The parser recurses once for each level of emphasis, so a text with more marks than this is not given to it. */
    private static final int MAX_DELIMITERS = 4000;

    private static final Parser PARSER = Parser.builder().build();
    private static final Pattern TAG = Pattern.compile("<[^<>]*>|&#?\\w{1,10};");

    private Markdown() {}

    /** What a reader would see: no markup, no tags, and no addresses behind links. */
    public static String plainText(String markdown) {
        String source = markdown.substring(0, Math.min(markdown.length(), MAX_CHARACTERS));
        StringBuilder text = new StringBuilder();
        if (isTooIntricate(source)) {
            return source;
        }
        Deque<Node> waiting = new ArrayDeque<>(List.of(PARSER.parse(source)));
        while (!waiting.isEmpty()) {
            Node node = waiting.pop();
            text.append(textOf(node));
            for (Node child = node.getLastChild(); child != null; child = child.getPrevious()) {
                waiting.push(child);
            }
        }
        return text.toString().strip();
    }

    /** Marks nest only within a paragraph. */
    private static boolean isTooIntricate(String source) {
        return Arrays.stream(source.split("\n\r?\n", -1))
                .anyMatch(paragraph ->
                        paragraph.chars().filter(c -> "*_[>-+".indexOf(c) >= 0).count() > MAX_DELIMITERS);
    }

    private static String textOf(Node node) {
        if (node instanceof Text plain) {
            return plain.getLiteral();
        } else if (node instanceof Code code) {
            return code.getLiteral();
        } else if (node instanceof FencedCodeBlock code) {
            return ' ' + code.getLiteral();
        } else if (node instanceof IndentedCodeBlock code) {
            return ' ' + code.getLiteral();
        } else if (node instanceof HtmlBlock html) {
            return ' ' + TAG.matcher(html.getLiteral()).replaceAll(" ");
        }
        boolean separates = node instanceof Block
                || node instanceof SoftLineBreak
                || node instanceof HardLineBreak
                || node instanceof HtmlInline
                || node instanceof Image;
        return separates ? " " : "";
    }
}

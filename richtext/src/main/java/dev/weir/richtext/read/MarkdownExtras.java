package dev.weir.richtext.read;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonmark.ext.footnotes.FootnoteDefinition;
import org.commonmark.ext.footnotes.FootnoteReference;
import org.commonmark.node.CustomNode;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Node;
import org.commonmark.parser.beta.InlineContentParser;
import org.commonmark.parser.beta.InlineContentParserFactory;
import org.commonmark.parser.beta.ParsedInline;
import org.commonmark.parser.beta.Position;
import org.commonmark.parser.beta.Scanner;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.HtmlWriter;

/** Writes footnote marks, mathematics and raw HTML as {@link HtmlBlocks} expects them. */
record MarkdownExtras(HtmlWriter html) implements NodeRenderer {
    private static final String SWALLOWING = "title|textarea|xmp|noembed|noframes|plaintext";

    /** Tags that would swallow the rest of the document are text, as on GitHub. A block ends its own script or style. */
    private static final Pattern IN_BLOCK = Pattern.compile("(?i)<(?=/?(?:" + SWALLOWING + ")[\\s/>]|iframe>)");

    private static final Pattern IN_LINE =
            Pattern.compile("(?i)<(?=/?(?:script|style|noscript|object|" + SWALLOWING + ")[\\s/>]|iframe>)");

    private static final Pattern FRAME = Pattern.compile("(?i)<iframe[\\s/][^<>]*>");

    /** What stands between two pairs of dollar signs. */
    private static final class Tex extends CustomNode {
        private final String source;

        Tex(String source) {
            this.source = source;
        }
    }

    /** Keeps the backslashes and asterisks of TeX from being read as Markdown. */
    static final class TexParser implements InlineContentParserFactory {
        @Override
        public Set<Character> getTriggerCharacters() {
            return Set.of('$');
        }

        @Override
        public InlineContentParser create() {
            return state -> parse(state.scanner());
        }

        private static ParsedInline parse(Scanner scanner) {
            if (!scanner.next("$$")) {
                return ParsedInline.none();
            }
            Position start = scanner.position();
            if (scanner.find('$') <= 0) {
                return ParsedInline.none();
            }
            String source = scanner.getSource(start, scanner.position()).getContent();
            return scanner.next("$$") && !source.isBlank()
                    ? ParsedInline.of(new Tex(source), scanner.position())
                    : ParsedInline.none();
        }
    }

    /** A frame is closed at once, since authors often leave it open. */
    private static String tamed(String raw, Pattern swallowing) {
        return FRAME.matcher(swallowing.matcher(raw).replaceAll("&lt;")).replaceAll("$0</iframe>");
    }

    /** Whether only the sanitizer can say what a node shows. */
    static boolean isRaw(Node node) {
        return node instanceof HtmlBlock || node instanceof HtmlInline || node instanceof Tex;
    }

    /** As Markdown matches labels. */
    static String noteId(String label) {
        return label.toLowerCase(Locale.ROOT);
    }

    @Override
    public Set<Class<? extends Node>> getNodeTypes() {
        return Set.of(FootnoteDefinition.class, FootnoteReference.class, Tex.class, HtmlBlock.class, HtmlInline.class);
    }

    /** A footnote's definition is read apart from the body. */
    @Override
    public void render(Node node) {
        if (node instanceof FootnoteReference reference) {
            html.tag("data", Map.of("value", noteId(reference.getLabel())));
            html.tag("/data");
        } else if (node instanceof Tex tex) {
            html.tag("var");
            html.text(tex.source);
            html.tag("/var");
        } else if (node instanceof HtmlBlock block) {
            html.raw(tamed(block.getLiteral(), IN_BLOCK) + "\n");
        } else if (node instanceof HtmlInline inline) {
            html.raw(tamed(inline.getLiteral(), IN_LINE));
        }
    }
}

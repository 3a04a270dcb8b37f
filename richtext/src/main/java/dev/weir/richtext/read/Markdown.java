package dev.weir.richtext.read;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.MapValue;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Document;
import java.nio.BufferOverflowException;
import java.nio.CharBuffer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.autolink.AutolinkExtension;
import org.commonmark.ext.footnotes.FootnoteDefinition;
import org.commonmark.ext.footnotes.FootnotesExtension;
import org.commonmark.ext.gfm.strikethrough.StrikethroughExtension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.task.list.items.TaskListItemsExtension;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/**
 * Reads GitHub-flavoured Markdown, as strangers write it. Raw HTML may open in one block and close in another, so the
 * whole text becomes HTML first, and the model is read from what the sanitizer leaves of that.
 */
public final class Markdown {
    /** How much longer than its source the HTML may be. A reference link repeats its address at every use. */
    private static final int MAX_GROWTH = 16;

    /** The parser fills short rows up, so a small text can ask for millions of cells. */
    private static final int MAX_CELLS = 20_000;

    /** In a paragraph, the parser takes a step for each open bracket or mark at each link, and for each open bracket at each line. */
    private static final long MAX_BRACKET_STEPS = 16_000_000;

    private static final int STEPS_PER_LINE = 10;

    /** Its end is on another line, or may be inside code, a tag or TeX, or escaped. */
    private static final Pattern MAY_STAY_OPEN = Pattern.compile("\\[(?![^\\[\\]`<$\\\\]*+\\])");

    private static final Pattern MARKS = Pattern.compile("\\*++|_++|~++");
    private static final Pattern UNDER_HEADINGS = Pattern.compile("[\\s>|:]*+-[\\s|:-]*+");
    private static final Pattern EMPTY = Pattern.compile("[ \t]*+");

    private static final List<Extension> TABLES = List.of(TablesExtension.create());
    private static final List<Extension> OTHERS =
            List.of(StrikethroughExtension.create(), TaskListItemsExtension.create(), AutolinkExtension.create());

    private static final Parser PARSER = parser().extensions(TABLES).build();
    private static final Parser WITHOUT_TABLES = parser().build();

    private static final HtmlRenderer RENDERER = HtmlRenderer.builder()
            .nodeRendererFactory(context -> new MarkdownExtras(context.getWriter()))
            .extensions(TABLES)
            .extensions(OTHERS)
            .build();

    private final Draft draft;
    private final List<BlobRef> blobs;
    private final CharBuffer html;

    private Markdown(Draft draft, List<BlobRef> blobs, int length) {
        this.draft = draft;
        this.blobs = blobs;
        html = CharBuffer.allocate(MAX_GROWTH * (length + 1000));
    }

    public static Document read(String markdown) {
        return read(markdown, MapValue.builder().build());
    }

    /** Reads a text of this record. An image at a PDS's address for one of the record's blobs becomes that blob. */
    public static Document read(String markdown, MapValue record) {
        Draft draft = new Draft();
        return draft.finish(blocks(markdown, draft, BlobRef.allIn(record), 0));
    }

    /** The words that {@link #read} would show, for a quarter of its work. Empty if the text needs the sanitizer. */
    public static Optional<String> tryWords(String markdown) {
        return parse(sourceOf(markdown, new Draft())).flatMap(MarkdownWords::of);
    }

    private static String sourceOf(String markdown, Draft draft) {
        return draft.takeMarkdown(markdown.startsWith("\ufeff") ? markdown.substring(1) : markdown);
    }

    /** Empty for a text that would take too long, or that trips the parser, which would stop an index for good. */
    private static Optional<Node> parse(String source) {
        if (source.contains("[") && bracketSteps(source) > MAX_BRACKET_STEPS) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    (source.contains("|") && mostCells(source) > MAX_CELLS ? WITHOUT_TABLES : PARSER).parse(source));
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }

    static List<Block> blocks(String markdown, Draft draft, List<BlobRef> blobs, int depth) {
        String source = sourceOf(markdown, draft);
        if (source.isEmpty()) {
            return List.of();
        }
        Node root = parse(source).orElse(null);
        if (root == null) {
            return Lines.paragraphs(Facets.line(source, null, draft, depth), draft);
        }
        Markdown reader = new Markdown(draft, blobs, source.length());
        List<Block> blocks = reader.inside(root, depth);
        reader.notes(root);
        return blocks;
    }

    private static Parser.Builder parser() {
        return Parser.builder()
                .extensions(OTHERS)
                .extensions(List.of(FootnotesExtension.create()))
                .customInlineContentParserFactory(new MarkdownExtras.TexParser())
                .maxOpenBlockParsers(2 * Draft.MAX_DEPTH)
                .maxInlineNesting(Draft.MAX_DEPTH);
    }

    /** Counts as if every table went on to the next empty line. */
    private static long mostCells(String source) {
        long cells = 0;
        long columns = 0;
        for (String line : source.lines().toList()) {
            if (EMPTY.matcher(line).matches()) {
                columns = 0;
            } else if (UNDER_HEADINGS.matcher(line).matches()) {
                columns = Math.max(columns, line.chars().filter(c -> c == '|').count());
            }
            cells += columns;
        }
        return cells;
    }

    /** Counts as if every paragraph went on to the next empty line. */
    private static long bracketSteps(String source) {
        long steps = 0;
        long open = 0;
        long marks = 0;
        for (String line : source.lines().toList()) {
            if (EMPTY.matcher(line).matches()) {
                open = 0;
                marks = 0;
            }
            open += MAY_STAY_OPEN.matcher(line).results().count();
            marks += MARKS.matcher(line).results().count();
            steps += open * STEPS_PER_LINE
                    + (open + marks) * line.chars().filter(c -> c == '[').count();
        }
        return steps;
    }

    private void notes(Node parent) {
        for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
            if (node instanceof FootnoteDefinition note) {
                draft.note(MarkdownExtras.noteId(note.getLabel()), inside(note, 0));
            }
            if (node instanceof org.commonmark.node.Block) {
                notes(node);
            }
        }
    }

    private List<Block> inside(Node parent, int depth) {
        int start = html.position();
        try {
            for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
                RENDERER.render(node, html);
            }
        } catch (BufferOverflowException e) {
            draft.cut();
        }
        return HtmlBlocks.read(html.slice(start, html.position() - start).toString(), draft, blobs, depth);
    }
}

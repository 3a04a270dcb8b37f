package dev.weir.richtext.read;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.MapValue;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Document;
import java.nio.BufferOverflowException;
import java.nio.CharBuffer;
import java.util.List;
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
    /** Past this, a text is cut before it is parsed, which bounds the time that any one can take. */
    private static final int MAX_CHARACTERS = 100_000;

    /** How much longer than its source the HTML may be. A reference link repeats its address at every use. */
    private static final int MAX_GROWTH = 16;

    private static final int MAX_CELLS = 20_000;

    private static final List<Extension> EXTENSIONS = List.of(
            TablesExtension.builder().maxCells(MAX_CELLS).build(),
            StrikethroughExtension.create(),
            TaskListItemsExtension.create(),
            AutolinkExtension.create());

    private static final Parser PARSER = Parser.builder()
            .extensions(EXTENSIONS)
            .extensions(List.of(FootnotesExtension.create()))
            .customInlineContentParserFactory(new MarkdownExtras.TexParser())
            .maxOpenBlockParsers(2 * Draft.MAX_DEPTH)
            .maxInlineNesting(Draft.MAX_DEPTH)
            .build();

    private static final HtmlRenderer RENDERER = HtmlRenderer.builder()
            .nodeRendererFactory(context -> new MarkdownExtras(context.getWriter()))
            .extensions(EXTENSIONS)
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

    static List<Block> blocks(String markdown, Draft draft, List<BlobRef> blobs, int depth) {
        String source = draft.first(MAX_CHARACTERS, markdown.startsWith("\ufeff") ? markdown.substring(1) : markdown);
        Node root;
        try {
            root = PARSER.parse(source);
        } catch (IllegalArgumentException tooManyCells) {
            return Lines.paragraphs(Facets.line(source, null, draft, depth), draft);
        }
        Markdown reader = new Markdown(draft, blobs, source.length());
        List<Block> blocks = reader.inside(root, depth);
        reader.notes(root);
        return blocks;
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

package dev.weir.richtext.read;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.richtext.model.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Hands each block to the reader of its format, and keeps the text of one that has none. */
final class AnyBlocks {
    /** The fields of an unknown block that are taken for text, in reading order. Others may be ids or settings. */
    private static final List<String> TEXTS = List.of(
            "title", "heading", "plaintext", "text", "content", "body", "code", "tex", "description", "caption", "alt");

    /** What an unknown block has in these is not for reading, or has been read with its text. */
    private static final Set<String> NOT_CONTENT = Set.of("facets", "spans", "features");

    private final BlockTypes types;
    private final Draft draft;
    private final Leaflet leaflet;
    private final SpanBlocks spans;

    AnyBlocks(BlockTypes types, Draft draft) {
        this.types = types;
        this.draft = draft;
        leaflet = new Leaflet(draft, this);
        spans = new SpanBlocks(types, draft, this);
    }

    List<Block> read(@Nullable Value value, int depth) {
        if (value instanceof Value.Text text) {
            return Lines.paragraphs(Facets.line(text.value(), null, draft, depth), draft);
        } else if (value instanceof Value.Array array && !array.items().isEmpty() && draft.admits(depth)) {
            List<MapValue> objects = Fields.objects(array);
            return objects.stream().anyMatch(AnyBlocks::isPage)
                    ? leaflet.pages(objects, depth)
                    : sequence(objects, depth);
        } else if (value instanceof MapValue map && draft.admits(depth)) {
            return object(map, depth);
        }
        return List.of();
    }

    private List<Block> sequence(List<MapValue> objects, int depth) {
        List<Block> blocks = new ArrayList<>();
        for (MapValue object : objects) {
            List<Block> read = read(object, depth);
            blocks.addAll(read);
            if (read.contains(Block.Omission.MEMBERS_ONLY)) {
                break;
            }
        }
        return blocks;
    }

    private List<Block> object(MapValue map, int depth) {
        if (map.get("blobPages") instanceof MapValue) {
            return List.of(Block.Omission.PAGES_UNAVAILABLE);
        } else if (Fields.type(map).equals(Leaflet.CONTENT)) {
            return pages(map.get("pages"), depth);
        } else if (isPage(map)) {
            return leaflet.pages(List.of(map), depth);
        } else if (Fields.type(map).startsWith(Leaflet.BLOCKS)) {
            return leaflet.block(map, depth);
        }
        return types.kindOfBlock(map).isEmpty() ? textOf(map, depth) : spans.block(map, depth);
    }

    List<Block> pages(@Nullable Value pages, int depth) {
        return leaflet.pages(Fields.objects(pages), depth);
    }

    static boolean isPage(MapValue map) {
        String kind = Fields.kind(map, Leaflet.PAGES);
        return !kind.isEmpty() && !kind.contains("#");
    }

    /** The text of an unknown block, and of whatever it holds. */
    List<Block> textOf(MapValue block, int depth) {
        if (block.get("markdown") instanceof Value.Text markdown) {
            return Markdown.blocks(markdown.value(), draft, List.of(), depth);
        }
        List<Block> blocks = new ArrayList<>();
        String faceted = block.get("plaintext") == null ? "text" : "plaintext";
        for (String key : TEXTS) {
            Value facets = key.equals(faceted) ? block.get("facets") : null;
            block.findText(key)
                    .ifPresent(text -> blocks.addAll(Lines.paragraphs(Facets.line(text, facets, draft, depth), draft)));
        }
        blocks.addAll(Lines.paragraphs(spans.line(block), draft));
        block.fields().forEach((key, value) -> {
            if (!(value instanceof Value.Text) && !NOT_CONTENT.contains(key)) {
                blocks.addAll(read(value, depth + 1));
            }
        });
        return blocks;
    }
}

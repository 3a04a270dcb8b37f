package dev.weir.richtext.read;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Inline;
import dev.weir.richtext.model.Style;
import dev.weir.richtext.model.Target;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Reads block and span documents, whose text is split wherever its formatting changes. */
final class SpanBlocks {
    private final BlockTypes types;
    private final Draft draft;
    private final CommonBlocks common;
    private final AnyBlocks others;

    SpanBlocks(BlockTypes types, Draft draft, AnyBlocks others) {
        this.types = types;
        this.draft = draft;
        this.others = others;
        common = new CommonBlocks(draft);
    }

    List<Block> block(MapValue block, int depth) {
        return switch (types.kindOfBlock(block)) {
            case "text" -> common.paragraph(block, line(block));
            case "header" -> common.heading(block, line(block));
            case "blockquote" -> common.quote(line(block));
            case "image" -> common.images(List.of(block));
            case "list" -> list(block, depth);
            case "code" -> common.code(block, "code");
            case "math" -> common.formula(block);
            case "divider", "hr", "horizontalRule" -> List.of(new Block.Rule());
            case "button" -> common.button(block);
            case "website" -> common.bookmark(block, "src");
            case "iframe" -> common.bookmark(block, "url");
            default -> embedOrText(block, depth);
        };
    }

    /** The proposal leaves embeds without names, so they are known by their fields. */
    private List<Block> embedOrText(MapValue block, int depth) {
        List<Block> blocks = new ArrayList<>(others.textOf(block, depth));
        blocks.addAll(
                common.embed(Fields.object(block, "ref").findText("uri").orElse("at://" + Fields.text(block, "did"))));
        return blocks;
    }

    /** An item is a block, bare or as {@code content}. One that is a list belongs to the item before it. */
    private List<Block> list(MapValue list, int depth) {
        List<Block.Listing.Item> items = new ArrayList<>();
        for (MapValue child : Fields.objects(list.get("children"))) {
            List<Block> blocks =
                    others.read(child.find("content", MapValue.class).orElse(child), depth + 1);
            if (!items.isEmpty() && blocks.size() == 1 && blocks.get(0) instanceof Block.Listing) {
                items.get(items.size() - 1).blocks().addAll(blocks);
            } else if (!blocks.isEmpty()) {
                items.add(new Block.Listing.Item(null, new ArrayList<>(blocks)));
            }
        }
        Integer start = Fields.text(list, "style").equals("numbers") ? 1 : null;
        return items.isEmpty() ? List.of() : List.of(new Block.Listing(start, items));
    }

    List<Inline> line(MapValue block) {
        List<Inline> line = new ArrayList<>();
        for (MapValue span : Fields.objects(block.get("spans"))) {
            Set<Style> styles = EnumSet.noneOf(Style.class);
            span.fields()
                    .forEach((name, value) -> Features.style(name)
                            .filter(style -> value.equals(new Value.Bool(true)))
                            .ifPresent(styles::add));
            Target link = null;
            for (MapValue feature : Fields.objects(span.get("features"))) {
                String kind = types.kindOfFeature(feature);
                Features.style(kind).ifPresent(styles::add);
                link = link == null ? Features.link(kind, feature).orElse(null) : link;
            }
            draft.span(line, Fields.text(span, "text"), styles, link);
        }
        return line;
    }
}

package dev.weir.richtext.read;

import dev.weir.atproto.data.MapValue;
import dev.weir.richtext.model.Alignment;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Inline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads Leaflet's pages. The first is the body, and each other is shown once, where a block first refers to it. */
final class Leaflet {
    static final String CONTENT = "pub.leaflet.content";
    static final String PAGES = "pub.leaflet.pages.";
    static final String BLOCKS = "pub.leaflet.blocks.";

    private final Draft draft;
    private final CommonBlocks common;
    private final AnyBlocks others;
    private final Map<String, MapValue> unshown = new HashMap<>();

    Leaflet(Draft draft, AnyBlocks others) {
        this.draft = draft;
        this.others = others;
        common = new CommonBlocks(draft);
    }

    List<Block> pages(List<MapValue> pages, int depth) {
        pages.stream().skip(1).forEach(page -> unshown.putIfAbsent(Fields.text(page, "id"), page));
        return pages.isEmpty() ? List.of() : page(pages.get(0), depth);
    }

    /** A canvas is read from the top down. A page ends where its members-only part starts. */
    private List<Block> page(MapValue page, int depth) {
        if (page.get("blocks") == null) {
            return others.textOf(page, depth + 1);
        }
        List<MapValue> slots = new ArrayList<>(Fields.objects(page.get("blocks")));
        if (Fields.kind(page, PAGES).equals("canvas")) {
            slots.sort(along("y").thenComparing(along("x")));
        }
        List<Block> blocks = new ArrayList<>();
        for (MapValue slot : slots) {
            List<Block> read = others.read(Fields.object(slot, "block"), depth);
            String alignment = Fields.text(slot, "alignment");
            blocks.addAll(Alignment.named(
                            alignment.substring(alignment.indexOf('#') + 1).replace("textAlign", ""))
                    .filter(side -> side != Alignment.LEFT && !read.isEmpty())
                    .<List<Block>>map(side -> List.of(new Block.Aligned(side, read)))
                    .orElse(read));
            if (read.contains(Block.Omission.MEMBERS_ONLY)) {
                break;
            }
        }
        return blocks;
    }

    private static Comparator<MapValue> along(String axis) {
        return Comparator.comparingInt(slot -> Fields.number(slot, axis, 0, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    List<Block> block(MapValue block, int depth) {
        return switch (Fields.kind(block, BLOCKS)) {
            case "text" -> common.paragraph(block, line(block, depth));
            case "header" -> common.heading(block, line(block, depth));
            case "blockquote" -> common.quote(line(block, depth));
            case "code" -> common.code(block, "plaintext");
            case "math" -> common.formula(block);
            case "horizontalRule" -> List.of(new Block.Rule());
            case "image" -> common.images(List.of(block));
            case "imageGallery" -> common.images(Fields.objects(block.get("images")));
            case "unorderedList" -> list(block, null, depth);
            case "orderedList" -> list(block, startOf(block), depth);
            case "button" -> common.button(block);
            case "website" -> common.bookmark(block, "src");
            case "iframe", "html" -> frame(block, depth);
            case "bskyPost" -> common.embed(Fields.text(Fields.object(block, "postRef"), "uri"));
            case "poll" -> common.embed(Fields.text(Fields.object(block, "pollRef"), "uri"));
            case "standardSitePost", "standardSitePublication" -> common.embed(Fields.text(block, "uri"));
            case "page" -> subPage(Fields.text(block, "id"), depth);
            case "postsList" -> List.of(Block.Omission.POSTS_LIST);
            case "signup" -> List.of(Block.Omission.SIGNUP);
            case "membersOnlyDelimiter" -> List.of(Block.Omission.MEMBERS_ONLY);
            default -> others.textOf(block, depth);
        };
    }

    private List<Inline> line(MapValue block, int depth) {
        return Facets.line(Fields.text(block, "plaintext"), block.get("facets"), draft, depth);
    }

    private static int startOf(MapValue list) {
        return Fields.number(list, "startIndex", 1, -1_000_000_000, 1_000_000_000);
    }

    private List<Block> list(MapValue list, @Nullable Integer start, int depth) {
        List<Block.Listing.Item> items = new ArrayList<>();
        for (MapValue item : Fields.objects(list.get("children"))) {
            if (!draft.admits(depth + 1)) {
                break;
            }
            List<Block> blocks = new ArrayList<>(others.read(Fields.object(item, "content"), depth + 1));
            blocks.addAll(listUnder(item, start != null, depth + 1));
            items.add(new Block.Listing.Item(Fields.flag(item, "checked"), blocks));
        }
        return items.isEmpty() ? List.of() : List.of(new Block.Listing(start, items));
    }

    /** An item's {@code children} are of its own list's kind, and come before a list of the other kind. */
    private List<Block> listUnder(MapValue item, boolean isOrdered, int depth) {
        if (!Fields.objects(item.get("children")).isEmpty()) {
            return list(item, isOrdered ? 1 : null, depth);
        }
        MapValue other = Fields.object(item, isOrdered ? "unorderedListChildren" : "orderedListChildren");
        return list(other, isOrdered ? null : startOf(other), depth);
    }

    /** Of HTML that Leaflet would run in a frame, only what reads as text is shown. */
    private List<Block> frame(MapValue block, int depth) {
        List<Block> blocks = new ArrayList<>(HtmlBlocks.read(Fields.text(block, "html"), draft, List.of(), depth));
        blocks.addAll(common.bookmark(block, "url"));
        return blocks.isEmpty() ? List.of(Block.Omission.INTERACTIVE) : blocks;
    }

    private List<Block> subPage(String id, int depth) {
        MapValue page = unshown.remove(id);
        List<Block> blocks = page == null ? List.of() : page(page, depth + 1);
        return blocks.isEmpty() ? blocks : List.of(new Block.SubPage(blocks));
    }
}

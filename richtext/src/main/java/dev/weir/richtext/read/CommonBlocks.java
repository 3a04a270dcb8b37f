package dev.weir.richtext.read;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Image;
import dev.weir.richtext.model.Inline;
import dev.weir.richtext.model.Target;
import java.util.ArrayList;
import java.util.List;

/** The blocks that Leaflet and block and span documents write alike. One that lacks what it needs keeps its text. */
record CommonBlocks(Draft draft) {
    private static final int MAX_PIXELS = 100_000;

    String text(MapValue block, String key) {
        return draft.take(Fields.text(block, key));
    }

    List<Block> plain(String text) {
        return Lines.paragraph(List.of(Inline.Span.plain(text)), Block.Paragraph.Size.NORMAL);
    }

    List<Block> paragraph(MapValue block, List<Inline> line) {
        return Lines.paragraph(
                line,
                switch (Fields.text(block, "textSize")) {
                    case "small" -> Block.Paragraph.Size.SMALL;
                    case "large" -> Block.Paragraph.Size.LARGE;
                    default -> Block.Paragraph.Size.NORMAL;
                });
    }

    List<Block> heading(MapValue block, List<Inline> line) {
        return Lines.heading(Fields.number(block, "level", 1, 1, 6), text(block, "id"), line);
    }

    List<Block> quote(List<Inline> line) {
        return Inline.isBlank(line) ? List.of() : List.of(new Block.Quote(Lines.paragraphs(line, draft)));
    }

    List<Block> code(MapValue block, String key) {
        String code = text(block, key);
        return code.isBlank() ? List.of() : List.of(new Block.Code(code, text(block, "language")));
    }

    List<Block> formula(MapValue block) {
        String tex = text(block, "tex");
        return tex.isBlank() ? List.of() : List.of(new Block.Formula(tex));
    }

    List<Block> images(List<MapValue> blocks) {
        List<Image> images = new ArrayList<>();
        List<Block> result = new ArrayList<>();
        for (MapValue block : blocks) {
            if (!draft.admits()) {
                break;
            }
            BlobRef blob = BlobRef.of(block.get("image"));
            if (blob == null) {
                result.addAll(plain(text(block, "alt")));
            } else {
                images.add(sized(blob, block));
            }
        }
        if (!images.isEmpty()) {
            result.add(0, new Block.Gallery(images));
        }
        return result;
    }

    /** An aspect ratio may be the size in pixels, or as little as 4 to 3, which is then given the width of a page. */
    private Image sized(BlobRef blob, MapValue block) {
        MapValue ratio = Fields.object(block, "aspectRatio");
        int across = Fields.number(ratio, "width", 0, 0, MAX_PIXELS);
        int down = Fields.number(ratio, "height", 0, 0, MAX_PIXELS);
        int width = Fields.number(block, "width", across > 0 && across < 32 ? 1280 : across, 0, MAX_PIXELS);
        int height = across == 0 ? 0 : (int) Math.min(MAX_PIXELS, (long) width * down / across);
        return new Image(new Image.Stored(blob), text(block, "alt"), width, height);
    }

    List<Block> button(MapValue block) {
        String url = text(block, "url");
        String text = text(block, "text");
        return Target.parse(url)
                .<List<Block>>map(target -> List.of(new Block.Button(text.isBlank() ? url : text, target)))
                .orElseGet(() -> plain(text));
    }

    List<Block> bookmark(MapValue block, String urlKey) {
        String url = text(block, urlKey);
        String title = text(block, "title");
        String description = text(block, "description");
        BlobRef blob = BlobRef.of(block.get("previewImage"));
        Image preview = blob == null ? null : new Image(new Image.Stored(blob), "", 0, 0);
        return Target.web(url)
                .<List<Block>>map(target -> List.of(new Block.Bookmark(target, title, description, preview)))
                .orElseGet(() -> plain((title + "\n" + description).strip()));
    }

    List<Block> embed(String uri) {
        return AtUri.tryParse(draft.take(uri))
                .<List<Block>>map(parsed -> List.of(new Block.Embed(parsed)))
                .orElse(List.of());
    }
}

package dev.weir.sandbox.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.words.Article;
import dev.weir.sandbox.words.Sidebar;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An article as each editor would format it. */
record BlogBody(Article article) {
    private static final String ALT = "An abstract pattern of colours";
    private static final String ARCHIVE = "https://archive.example/";

    /** The picture in its Markdown, which the record must hold too. */
    MapValue picture() {
        return Stock.pictureFor(article.summary());
    }

    String markdown(Did author) {
        List<String> parts = new ArrayList<>(List.of("*" + article.summary() + "*"));
        parts.addAll(article.paragraphs());
        parts.add(
                2,
                "![%s](https://pds.example/xrpc/com.atproto.sync.getBlob?did=%s&cid=%s)"
                        .formatted(
                                ALT,
                                author,
                                requireNonNull(BlobRef.of(picture())).cid()));
        Sidebar.of(article).ifPresent(sidebar -> parts.addAll(markdown(sidebar)));
        return parts.stream().filter(part -> !part.isEmpty()).collect(joining("\n\n"));
    }

    private static List<String> markdown(Sidebar sidebar) {
        List<String> rows = new ArrayList<>(sidebar.figures().stream()
                .map(row -> "| " + String.join(" | ", row) + " |")
                .toList());
        rows.add(1, "|---|--:|--:|");
        return List.of(
                "## " + sidebar.heading(),
                "1. **%s**[^1]\n2. %s\n3. %s".formatted(sidebar.steps().toArray()),
                sidebar.sql().isEmpty() ? "" : "```sql\n" + sidebar.sql() + "\n```",
                String.join("\n", rows),
                sidebar.tex().isEmpty() ? "" : "$$" + sidebar.tex() + "$$",
                "[^1]: " + sidebar.footnote());
    }

    /** Leaflet's pages, which end with the card of an earlier post if there is one. */
    List<MapValue> pages(@Nullable RecordUri earlier) {
        List<MapValue.Builder> blocks = new ArrayList<>();
        article.paragraphs().forEach(paragraph -> blocks.add(block("text").put("plaintext", paragraph)));
        blocks.add(
                1,
                article.paragraphs().size() % 2 == 0
                        ? image(block("image"), "").put("width", 320)
                        : block("imageGallery")
                                .put(
                                        "images",
                                        Stream.of("a", "b", "c")
                                                .map(name -> image(MapValue.builder(), name)
                                                        .build())
                                                .toList()));
        blocks.add(block("blockquote").put("plaintext", article.summary()));
        Sidebar.of(article).ifPresent(sidebar -> blocks.addAll(blocks(sidebar)));
        if (earlier != null) {
            blocks.add(block("horizontalRule"));
            blocks.add(block("standardSitePost").putText("uri", earlier));
        }
        return List.of(typed("pages.linearDocument")
                .put(
                        "blocks",
                        blocks.stream()
                                .map(block -> typed("pages.linearDocument#block")
                                        .put("block", block.build())
                                        .build())
                                .toList())
                .build());
    }

    private MapValue.Builder image(MapValue.Builder image, String name) {
        return image.put("image", Stock.pictureFor(article.summary() + name))
                .put("alt", ALT)
                .put(
                        "aspectRatio",
                        MapValue.builder().put("width", 1).put("height", 1).build());
    }

    private static List<MapValue.Builder> blocks(Sidebar sidebar) {
        List<MapValue> items = new ArrayList<>();
        for (String step : sidebar.steps()) {
            MapValue.Builder text = block("text").put("plaintext", step);
            if (items.isEmpty()) {
                text.put(
                        "facets",
                        List.of(facet(
                                step,
                                typed("richtext.facet#bold").build(),
                                typed("richtext.facet#footnote")
                                        .put("footnoteId", "1")
                                        .put("contentPlaintext", sidebar.footnote())
                                        .build())));
            }
            items.add(MapValue.builder().put("content", text.build()).build());
        }
        List<MapValue.Builder> blocks = new ArrayList<>();
        blocks.add(block("header").put("level", 2).put("plaintext", sidebar.heading()));
        blocks.add(block("orderedList").put("children", items));
        if (!sidebar.sql().isEmpty()) {
            blocks.add(block("code").put("language", "sql").put("plaintext", sidebar.sql()));
        }
        if (!sidebar.tex().isEmpty()) {
            blocks.add(block("math").put("tex", sidebar.tex()));
        }
        blocks.add(block("website")
                .put("src", ARCHIVE)
                .put("title", "The archive")
                .put("description", "Older notes, always a little behind."));
        return blocks;
    }

    private static MapValue facet(String whole, MapValue... features) {
        return MapValue.builder()
                .put(
                        "index",
                        MapValue.builder()
                                .put("byteStart", 0)
                                .put("byteEnd", whole.getBytes(UTF_8).length)
                                .build())
                .put("features", List.of(features))
                .build();
    }

    private static MapValue.Builder block(String kind) {
        return typed("blocks." + kind);
    }

    private static MapValue.Builder typed(String name) {
        return MapValue.builder().put(MapValue.TYPE, "pub.leaflet." + name);
    }
}

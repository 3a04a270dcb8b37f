package dev.weir.sandbox.demo;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.words.Article;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.words.Prose;
import dev.weir.sandbox.words.Words;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The records that blog editors would write at one moment. Every site is at a reserved name, where nothing ever is. */
record BlogRecords(Dice dice, Instant time) {
    static final Nsid ENTRY = new Nsid("com.whtwnd.blog.entry");
    static final Nsid COMMENT = new Nsid("pub.leaflet.comment");

    static String siteOf(Handle owner) {
        return "https://" + hostOf(owner);
    }

    private static String hostOf(Handle owner) {
        return owner.value().replaceFirst("\\.test$", ".example");
    }

    /** Most are public. The rest are for those with the link, or for the author in one of WhiteWind's two ways. */
    MapValue entry(Did author) {
        Article article = new Prose(dice).article();
        BlogBody body = new BlogBody(article);
        MapValue.Builder entry = MapValue.builder()
                .put("title", article.title())
                .put("content", body.markdown(author) + ending(article))
                .put(
                        "blobs",
                        List.of(MapValue.builder()
                                .put("blobref", body.picture())
                                .build()))
                .put("theme", "github-light")
                .put("createdAt", now());
        return switch (dice.between(1, 8)) {
            case 1 -> entry.put("visibility", "url").build();
            case 2 -> entry.put("visibility", "author").build();
            case 3 -> entry.put("isDraft", true).build();
            case 4 -> entry.build();
            default -> entry.put("visibility", "public").build();
        };
    }

    private String ending(Article article) {
        String tags = article.tags().stream().map(tag -> "- " + tag).collect(joining("\n"));
        return dice.pick(List.of(
                "\n",
                "\n\n## Filed under\n\n" + tags + "\n",
                "\n\n---\n\nMore in [the archive](https://archive.example/), which is **always** behind.\n"));
    }

    static boolean isDraft(MapValue entry) {
        return entry.get("isDraft") != null || entry.findText("visibility").equals(Optional.of("author"));
    }

    MapValue published(MapValue draft) {
        return draft.toBuilder()
                .putText("isDraft", null)
                .put("visibility", "public")
                .put("createdAt", now())
                .build();
    }

    MapValue publication(BlogFamily family, Handle owner, String ownerName) {
        MapValue.Builder publication = MapValue.builder()
                .put("name", new Prose(dice).publicationName())
                .put("icon", Stock.pictureFor(owner.value()))
                .put("description", "Occasional writing by " + ownerName + ".");
        return family == BlogFamily.LEAFLET
                ? publication.put("base_path", hostOf(owner)).build()
                : publication.put("url", siteOf(owner)).build();
    }

    /** A standard.site document. Its path ends in its time, since titles repeat and an address must not. */
    MapValue document(String site, boolean withBlocks, @Nullable RecordUri earlier) {
        Article article = new Prose(dice).article();
        String slug = Words.slug(article.title());
        return headOf(article)
                .put("site", site)
                .put("path", "/" + (slug.isEmpty() ? "" : slug + "-") + Tid.at(time))
                .put("textContent", article.plainText())
                .put(
                        "content",
                        withBlocks
                                ? typed("pub.leaflet.content")
                                        .put("pages", new BlogBody(article).pages(earlier))
                                        .build()
                                : null)
                .build();
    }

    MapValue revised(MapValue document) {
        return document.toBuilder().put("updatedAt", now()).build();
    }

    MapValue oldDocument(RecordUri publication) {
        Article article = new Prose(dice).article();
        return headOf(article)
                .putText("author", publication.did())
                .putText("publication", publication)
                .put("pages", new BlogBody(article).pages(null))
                .build();
    }

    private MapValue.Builder headOf(Article article) {
        return MapValue.builder()
                .put("title", article.title())
                .put("description", article.summary())
                .put("coverImage", Stock.pictureFor(article.title()))
                .put("tags", article.tags().stream().map(Value.Text::new).toList())
                .put("publishedAt", now());
    }

    MapValue comment(RecordUri document) {
        return remark(document.toString(), new Prose(dice).comment()).build();
    }

    MapValue reply(Posted parent) {
        return remark(parent.value().text("subject"), new Prose(dice).reply())
                .put("reply", MapValue.builder().putText("parent", parent.uri()).build())
                .build();
    }

    private MapValue.Builder remark(String document, String text) {
        return MapValue.builder()
                .put("subject", document)
                .put("plaintext", text)
                .put("createdAt", now());
    }

    private static MapValue.Builder typed(String type) {
        return MapValue.builder().put(MapValue.TYPE, type);
    }

    private String now() {
        return Datetimes.format(time);
    }
}

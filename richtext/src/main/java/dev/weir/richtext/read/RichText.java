package dev.weir.richtext.read;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Document;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads content that is made of blocks, in whichever format it is. */
public record RichText(BlockTypes types) {
    public static final RichText DEFAULT = new RichText(BlockTypes.DEFAULT);

    /** The most that the blob of {@link #pagesBlob} may hold. */
    public static final int MAX_PAGES_BYTES = 5_000_000;

    /** How far into a field its blocks may lie, as in {@code body.items[].block}. */
    private static final int MAX_WRAPPERS = 3;

    /** Reads one field. A string is plain text, and of an unknown format its text is kept. */
    public Document read(Value content) {
        return read(content, null);
    }

    /**
     * Reads one field that may keep its pages in a blob.
     *
     * @param pages that blob, or null if it could not be had, which the document then says
     */
    public Document read(Value content, @Nullable Bytes pages) {
        Draft draft = new Draft();
        AnyBlocks reader = new AnyBlocks(types, draft);
        return draft.finish(Optional.ofNullable(pages)
                .filter(bytes -> blobOf(content).isPresent())
                .flatMap(PagesJson::parse)
                .map(parsed -> reader.pages(parsed, 0))
                .orElseGet(() -> reader.read(content, 0)));
    }

    /** The blob that holds the pages of a record, or of its content, if they are not in the record. */
    public static Optional<BlobRef> pagesBlob(MapValue record) {
        return Stream.concat(Stream.of(record), record.fields().values().stream())
                .flatMap(value -> blobOf(value).stream())
                .findFirst();
    }

    private static Optional<BlobRef> blobOf(Value content) {
        return Optional.ofNullable(content instanceof MapValue map ? BlobRef.of(map.get("blobPages")) : null);
    }

    /** Whether a value is, or wraps, content of a known format. */
    public boolean recognizes(Value value) {
        return recognizes(value, MAX_WRAPPERS);
    }

    private boolean recognizes(Value value, int wrappers) {
        if (value instanceof MapValue map) {
            return Fields.type(map).equals(Leaflet.CONTENT)
                    || Fields.type(map).startsWith(Leaflet.BLOCKS)
                    || AnyBlocks.isPage(map)
                    || !types.kindOfBlock(map).isEmpty()
                    || map.get("markdown") instanceof Value.Text
                    || (wrappers > 0
                            && map.fields().values().stream().anyMatch(field -> recognizes(field, wrappers - 1)));
        }
        return Fields.objects(value).stream().anyMatch(item -> recognizes(item, wrappers));
    }

    public Optional<Document> bodyOf(MapValue record) {
        return bodyOf(record, null);
    }

    /**
     * The body of a record of any lexicon: its first field of a known format, or its text if that has facets, or its
     * {@code textContent}, or the text in its {@code content} object.
     */
    public Optional<Document> bodyOf(MapValue record, @Nullable Bytes pages) {
        Value facets = record.get("facets");
        return Stream.concat(Stream.ofNullable(record.get("content")), record.fields().values().stream())
                .filter(this::recognizes)
                .findFirst()
                .map(content -> read(content, pages))
                .map(document -> document.blocks().equals(List.of(Block.Omission.PAGES_UNAVAILABLE))
                        ? withTextContent(document, record)
                        : document)
                .filter(document -> !document.isEmpty())
                .or(() -> record.findText("plaintext")
                        .or(() -> record.findText("text").filter(text -> facets != null))
                        .map(text -> Facets.read(text, facets)))
                .or(() -> record.findText("textContent")
                        .filter(text -> !text.isBlank())
                        .map(text -> Facets.read(text, null)))
                .or(() -> record.find("content", MapValue.class).map(this::read))
                .filter(document -> !document.isEmpty());
    }

    private static Document withTextContent(Document notice, MapValue record) {
        Document text = Facets.read(Fields.text(record, "textContent"), null);
        return new Document(
                Stream.concat(notice.blocks().stream(), text.blocks().stream()).toList(), Map.of());
    }
}

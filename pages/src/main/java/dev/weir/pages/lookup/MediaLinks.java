package dev.weir.pages.lookup;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.media.Media;
import dev.weir.lexicons.media.MediaOrigins;
import dev.weir.pages.shell.Links;
import dev.weir.queryapi.blobs.BlobId;
import dev.weir.queryapi.present.MediaUrls;
import dev.weir.queryapi.records.Exposure;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The addresses of the media of the records that one request has seen. */
public final class MediaLinks {
    /** The parameter by which the page of a fetched record, or of an account, gives one of its blobs. */
    public static final String BLOB = "blob";

    private final Links links;
    private final MediaOrigins origins;

    /** The page that vouches for each blob that the proxy does not know. */
    private final Map<BlobId, String> vouched = new HashMap<>();

    private final Set<List<Object>> withheld = new HashSet<>();

    MediaLinks(Links links, MediaOrigins origins) {
        this.links = links;
        this.origins = origins;
    }

    public Optional<String> of(Did owner, @Nullable Value value) {
        if (value == null || withheld.contains(List.of(owner, value))) {
            return Optional.empty();
        }
        return value instanceof Value.Text address
                ? origins.admit(address.value())
                : Optional.ofNullable(BlobRef.of(value)).flatMap(blob -> of(owner, blob));
    }

    public Optional<String> of(Did owner, BlobRef blob) {
        String page = vouched.get(new BlobId(owner, blob.cid()));
        if (withheld.contains(List.of(owner, blob))) {
            return Optional.empty();
        }
        return Optional.of(
                page == null
                        ? links.to(MediaUrls.BLOBS + owner.value().replace("%", "%25") + '/' + blob.cid())
                        : page + '?' + BLOB + '=' + blob.cid());
    }

    void vouch(Did owner, Value holder, String page) {
        BlobRef.allIn(holder).forEach(blob -> vouched.putIfAbsent(new BlobId(owner, blob.cid()), page));
    }

    /** The blobs of private records are not served. */
    void withholdBlobs(Did owner, Value holder) {
        BlobRef.allIn(holder).forEach(blob -> withheld.add(List.of(owner, blob)));
    }

    /** Withholds what a {@code media} field does, unless another gives it out. */
    void applyFields(Facts record, Exposure exposure) {
        List<Media> fields = exposure.shown().stream()
                .flatMap(place -> place.app().plan().mediaOf(place.table()).stream())
                .toList();
        fields.stream()
                .flatMap(field -> field.paths().stream())
                .flatMap(path -> path.all(record.record()).stream())
                .filter(value -> fields.stream()
                        .noneMatch(field -> field.offeredBy(record).contains(value)))
                .forEach(value -> {
                    withheld.add(List.of(record.uri().did(), value));
                    withholdBlobs(record.uri().did(), value);
                });
    }
}

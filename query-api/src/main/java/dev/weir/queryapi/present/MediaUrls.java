package dev.weir.queryapi.present;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.media.Media;
import dev.weir.lexicons.media.MediaOrigins;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns what a record says of its media into addresses that a page can load as they are. */
public record MediaUrls(URI publicUrl, MediaOrigins origins) {
    /** What the path of every blob starts with. */
    public static final String BLOBS = "/blob/";

    /** A blob's address at this service, or the record's own if the app lists its origin. */
    public Optional<String> of(Did owner, @Nullable Value value) {
        return value instanceof Value.Text address
                ? origins.admit(address.value())
                : Optional.ofNullable(BlobRef.of(value))
                        .map(blob -> publicUrl + BLOBS + owner.value().replace("%", "%25") + '/' + blob.cid());
    }

    /** The best first, or for an array in its order. */
    public List<String> of(Media media, Facts facts) {
        List<String> urls = new ArrayList<>(1);
        media.offeredBy(facts).forEach(value -> of(facts.uri().did(), value).ifPresent(urls::add));
        return urls;
    }
}

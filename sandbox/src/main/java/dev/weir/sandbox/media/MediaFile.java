package dev.weir.sandbox.media;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;

/** A blob with its bytes. */
public record MediaFile(Cid cid, Bytes content, String mimeType) {
    public static MediaFile of(Bytes content, String mimeType) {
        return new MediaFile(Cid.ofBlob(content), content, mimeType);
    }

    /** What a record names it by. */
    public MapValue reference() {
        return MapValue.builder()
                .put(MapValue.TYPE, "blob")
                .put("ref", cid)
                .put("mimeType", mimeType)
                .put("size", content.length())
                .build();
    }
}

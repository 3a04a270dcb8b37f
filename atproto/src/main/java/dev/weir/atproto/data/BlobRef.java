package dev.weir.atproto.data;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record's reference to a blob whose bytes can be checked, which takes a CID under SHA-256.
 *
 * @param mimeType the author's claim
 */
public record BlobRef(Cid cid, String mimeType) {
    /** Reads the usual form, or the legacy {@code {cid, mimeType}}. Null for anything else. */
    public static @Nullable BlobRef of(@Nullable Value value) {
        if (!(value instanceof MapValue map) || !(map.get("mimeType") instanceof Value.Text mimeType)) {
            return null;
        }
        Value link = map.isBlob() ? map.get("ref") : legacyLink(map);
        return link instanceof Cid cid && cid.isSha256() ? new BlobRef(cid, mimeType.value()) : null;
    }

    private static @Nullable Cid legacyLink(MapValue map) {
        try {
            return map.get(MapValue.TYPE) == null && map.get("cid") instanceof Value.Text text
                    ? Cid.parse(text.value())
                    : null;
        } catch (DataException e) {
            return null;
        }
    }

    /** Every one at any depth, whether or not a lexicon knows the place, with repeats. */
    public static List<BlobRef> allIn(Value value) {
        List<BlobRef> found = new ArrayList<>();
        collect(value, found);
        return found;
    }

    private static void collect(Value value, List<BlobRef> found) {
        if (value instanceof Value.Array array) {
            for (Value item : array.items()) {
                collect(item, found);
            }
        } else if (value instanceof MapValue map) {
            BlobRef blob = of(map);
            if (blob != null) {
                found.add(blob);
            }
            for (Value field : map.fields().values()) {
                collect(field, found);
            }
        }
    }
}

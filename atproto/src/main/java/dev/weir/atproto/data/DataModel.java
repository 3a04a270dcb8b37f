package dev.weir.atproto.data;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules that hold for every record, with or without a lexicon. */
public final class DataModel {
    /** The protocol's limit on one encoded record. */
    public static final int MAX_RECORD_BYTES = 1_000_000;

    private DataModel() {}

    /**
     * Decodes a record's block.
     *
     * @throws DataException if it is too large, is not strict DAG-CBOR, or is not a map
     */
    public static MapValue decodeRecord(Bytes block) {
        if (block.length() > MAX_RECORD_BYTES) {
            throw new DataException("a record may have " + MAX_RECORD_BYTES + " bytes, and this has " + block.length());
        }
        return DagCbor.decodeMap(block);
    }

    /** The first rule that the value breaks, or null. */
    public static @Nullable Violation check(Value value) {
        if (value instanceof Value.Array array) {
            for (int i = 0; i < array.items().size(); i++) {
                Violation violation = check(array.items().get(i));
                if (violation != null) {
                    return violation.inItem(i);
                }
            }
        }
        return value instanceof MapValue map ? checkMap(map) : null;
    }

    private static @Nullable Violation checkMap(MapValue map) {
        Value type = map.get(MapValue.TYPE);
        if (type != null && !(type instanceof Value.Text text && !text.value().isEmpty())) {
            return Violation.of("must be a string that is not empty").inField(MapValue.TYPE);
        }
        if (map.get("$link") != null || map.get("$bytes") != null) {
            // In JSON such a map would read as a link or as bytes, and so as another record than the one signed.
            return Violation.of("$link and $bytes are reserved keys");
        }
        if (map.isBlob()
                && !(map.get("ref") instanceof Cid
                        && map.get("mimeType") instanceof Value.Text
                        && map.get("size") instanceof Value.Int size
                        && size.value() >= 0)) {
            return Violation.of("a blob needs a link as ref, a string as mimeType and a size of 0 or more");
        }
        for (Map.Entry<String, Value> field : map.fields().entrySet()) {
            Violation violation = check(field.getValue());
            if (violation != null) {
                return violation.inField(field.getKey());
            }
        }
        return null;
    }
}

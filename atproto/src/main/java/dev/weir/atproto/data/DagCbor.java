package dev.weir.atproto.data;

import java.util.Arrays;

/** Whole values to and from DAG-CBOR. Each value has exactly one encoding, and the decoder accepts no other. */
public final class DagCbor {
    private DagCbor() {}

    public static Value decode(Bytes encoded) {
        CborReader reader = new CborReader(encoded);
        Value value = reader.readValue();
        reader.expectEnd();
        return value;
    }

    public static MapValue decodeMap(Bytes encoded) {
        Value value = decode(encoded);
        if (value instanceof MapValue map) {
            return map;
        }
        throw new DataException("expected a map, found " + value.typeName());
    }

    public static Bytes encode(Value value) {
        return Bytes.wrap(new CborWriter().value(value).toArray());
    }

    static int compareKeys(Bytes a, Bytes b) {
        return a.length() != b.length()
                ? Integer.compare(a.length(), b.length())
                : Arrays.compareUnsigned(
                        a.array, a.offset, a.offset + a.length(), b.array, b.offset, b.offset + b.length());
    }
}

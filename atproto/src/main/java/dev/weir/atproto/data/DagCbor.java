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

    /**
     * The encoding of a map without one of its fields. The others keep their bytes, so none is decoded or sorted again.
     *
     * @throws DataException if it has no such field
     */
    public static Bytes without(String key, Bytes map) {
        CborReader reader = new CborReader(map);
        int size = reader.readMapSize();
        CborWriter rest = new CborWriter(map.length()).map(size - 1);
        boolean wasThere = false;
        for (int i = 0; i < size; i++) {
            String name = reader.readText();
            Bytes value = reader.readEncoded();
            if (name.equals(key)) {
                wasThere = true;
            } else {
                rest.text(name).raw(value);
            }
        }
        if (!wasThere) {
            throw new DataException(key + " is missing");
        }
        return rest.toBytes();
    }

    static int compareKeys(Bytes a, Bytes b) {
        return a.length() != b.length()
                ? Integer.compare(a.length(), b.length())
                : Arrays.compareUnsigned(
                        a.array, a.offset, a.offset + a.length(), b.array, b.offset, b.offset + b.length());
    }
}

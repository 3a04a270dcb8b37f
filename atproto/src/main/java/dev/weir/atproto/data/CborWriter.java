package dev.weir.atproto.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes DAG-CBOR item by item. Who writes a map by hand must give its keys in order: shorter first, then by bytes. */
public final class CborWriter {
    private byte[] buffer;
    private int size;

    public CborWriter() {
        this(256);
    }

    public CborWriter(int expectedBytes) {
        buffer = new byte[expectedBytes];
    }

    public CborWriter map(int entries) {
        return head(CborReader.MAP, entries);
    }

    public CborWriter array(int items) {
        return head(CborReader.ARRAY, items);
    }

    public CborWriter integer(long number) {
        return number < 0 ? head(CborReader.NEGATIVE, -1 - number) : head(CborReader.UNSIGNED, number);
    }

    public CborWriter text(String text) {
        return string(CborReader.TEXT, Bytes.wrap(text.getBytes(UTF_8)));
    }

    /** A text of one ASCII letter. */
    public CborWriter letter(char letter) {
        return put(CborReader.TEXT << 5 | 1).put(letter);
    }

    public CborWriter bytes(Bytes bytes) {
        return string(CborReader.BYTES, bytes);
    }

    /** Writes a link, or null. */
    public CborWriter link(@Nullable Cid cid) {
        if (cid == null) {
            return put(CborReader.NULL);
        }
        return head(CborReader.TAG, CborReader.LINK_TAG)
                .head(CborReader.BYTES, cid.length() + 1L)
                .put(0)
                .raw(cid.binary());
    }

    public CborWriter value(Value value) {
        if (value instanceof Value.Text text) {
            return text(text.value());
        } else if (value instanceof Value.Int number) {
            return integer(number.value());
        } else if (value instanceof Value.Bool flag) {
            return put(flag.value() ? CborReader.TRUE : CborReader.FALSE);
        } else if (value instanceof Bytes bytes) {
            return bytes(bytes);
        } else if (value instanceof Cid cid) {
            return link(cid);
        } else if (value instanceof Value.Array list) {
            array(list.items().size());
            list.items().forEach(this::value);
            return this;
        } else if (value instanceof MapValue map) {
            Map<Bytes, Value> sorted = new TreeMap<>(DagCbor::compareKeys);
            map.fields().forEach((key, field) -> sorted.put(Bytes.wrap(key.getBytes(UTF_8)), field));
            map(sorted.size());
            sorted.forEach((key, field) -> string(CborReader.TEXT, key).value(field));
            return this;
        }
        return put(CborReader.NULL);
    }

    public byte[] toArray() {
        return Arrays.copyOf(buffer, size);
    }

    /** What has been written, without a copy. */
    public Bytes toBytes() {
        return new Bytes(buffer, 0, size);
    }

    /** The low five bits of the head that holds {@code argument} in the fewest bytes. */
    static int sizeCode(long argument) {
        if (argument < 0 || argument > 0xffff_ffffL) {
            return 27;
        }
        if (argument > 0xff) {
            return argument > 0xffff ? 26 : 25;
        }
        return (int) Math.min(argument, 24);
    }

    private CborWriter head(int type, long argument) {
        int code = sizeCode(argument);
        put(type << 5 | code);
        for (int left = code < 24 ? 0 : 1 << (code - 24); left > 0; left--) {
            put((int) (argument >>> (8 * (left - 1))));
        }
        return this;
    }

    private CborWriter string(int type, Bytes content) {
        return head(type, content.length()).raw(content);
    }

    CborWriter raw(Bytes content) {
        reserve(content.length());
        content.copyTo(buffer, size);
        size += content.length();
        return this;
    }

    private CborWriter put(int next) {
        reserve(1);
        buffer[size++] = (byte) next;
        return this;
    }

    private void reserve(int more) {
        if (size + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(size + more, buffer.length * 2));
        }
    }
}

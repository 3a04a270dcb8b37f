package dev.weir.atproto.data;

/** Walks bytes that are framed by unsigned LEB128 numbers, as CIDs and CAR files are. */
public final class VarintReader {
    private final Bytes source;
    private int position;

    public VarintReader(Bytes source) {
        this.source = source;
    }

    public boolean hasMore() {
        return position < source.length();
    }

    public int position() {
        return position;
    }

    public long next() {
        long value = 0;
        for (int shift = 0; shift < 63 && hasMore(); shift += 7) {
            int next = source.get(position++);
            value |= (long) (next & 0x7f) << shift;
            if (next < 0x80) {
                if (next == 0 && shift > 0) {
                    throw new DataException("a length is not in its shortest form");
                }
                return value;
            }
        }
        throw new DataException("a length is cut short or too long");
    }

    public Bytes take(long length) {
        if (length > source.length() - position) {
            throw new DataException(
                    "cut short: " + length + " bytes are announced, and " + (source.length() - position) + " follow");
        }
        int start = position;
        position += (int) length;
        return source.slice(start, position);
    }
}

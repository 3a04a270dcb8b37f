package dev.weir.queryapi.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Sha256;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Digests of an answer, from which its differences to any other can be told. As text it is a subscription's cursor, so the
 * client carries all that resuming needs, and any instance can serve it at any later time.
 *
 * @param rest of all but the list and the page's cursor
 * @param pageCursor 0 if there is none
 */
record Outline(long rest, long pageCursor, List<Entry> entries) {
    private static final byte FORMAT = 1;
    private static final int HEAD_BYTES = 1 + 2 * Long.BYTES;
    private static final int ENTRY_BYTES = Integer.BYTES + Long.BYTES;
    private static final int MAX_ENTRIES = 100;

    /**
     * An item of the list.
     *
     * @param identity stays when the item changes. A collision makes a patch longer, and never wrong
     */
    record Entry(int identity, long content) {}

    static long digest(String text) {
        return ByteBuffer.wrap(Sha256.of(text.getBytes(UTF_8))).getLong();
    }

    /** Empty unless {@link #toString} of this version could have written it. */
    static Optional<Outline> parse(String cursor) {
        ByteBuffer bytes;
        try {
            bytes = ByteBuffer.wrap(Base64.getUrlDecoder().decode(cursor.strip()));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
        int count = (bytes.remaining() - HEAD_BYTES - Integer.BYTES) / ENTRY_BYTES;
        if (count < 0 || count > MAX_ENTRIES || bytes.remaining() != lengthFor(count) || bytes.get() != FORMAT) {
            return Optional.empty();
        }
        Outline outline = new Outline(
                bytes.getLong(),
                bytes.getLong(),
                Stream.generate(() -> new Entry(bytes.getInt(), bytes.getLong()))
                        .limit(count)
                        .toList());
        return bytes.getInt() == checksum(bytes) ? Optional.of(outline) : Optional.empty();
    }

    private static int lengthFor(int count) {
        return HEAD_BYTES + count * ENTRY_BYTES + Integer.BYTES;
    }

    /** A cursor that was cut short must not pass for that of a shorter list. */
    private static int checksum(ByteBuffer bytes) {
        CRC32 checksum = new CRC32();
        checksum.update(bytes.slice(0, bytes.capacity() - Integer.BYTES));
        return (int) checksum.getValue();
    }

    @Override
    public String toString() {
        byte[] array = new byte[lengthFor(entries.size())];
        ByteBuffer bytes = ByteBuffer.wrap(array).put(FORMAT).putLong(rest).putLong(pageCursor);
        entries.forEach(entry -> bytes.putInt(entry.identity()).putLong(entry.content()));
        bytes.putInt(checksum(bytes));
        return Base64.getUrlEncoder().withoutPadding().encodeToString(array);
    }
}

package dev.weir.storage.postgres;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Datetimes;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows in the binary format of {@code COPY}, which needs no escaping and keeps every timestamp exact. */
public final class CopyRows {
    private static final byte[] SIGNATURE = "PGCOPY\n\377\r\n\0".getBytes(ISO_8859_1);
    private static final long MICROS_BEFORE_2000 = Datetimes.toMicros(Instant.parse("2000-01-01T00:00:00Z"));
    private static final byte JSONB_VERSION = 1;

    private ByteBuffer buffer =
            ByteBuffer.allocate(8192).put(SIGNATURE).putInt(0).putInt(0);

    /** Starts a row. Exactly this many values must follow. */
    public CopyRows row(int columns) {
        reserve(Short.BYTES).putShort((short) columns);
        return this;
    }

    public CopyRows absent() {
        reserve(Integer.BYTES).putInt(-1);
        return this;
    }

    /** The text must not hold U+0000. */
    public CopyRows text(String text) {
        return bytes(Bytes.wrap(text.getBytes(UTF_8)));
    }

    public CopyRows bytes(@Nullable Bytes bytes) {
        if (bytes == null) {
            return absent();
        }
        ByteBuffer target = field(bytes.length());
        bytes.copyTo(target.array(), target.arrayOffset() + target.position());
        target.position(target.position() + bytes.length());
        return this;
    }

    public CopyRows bigint(long number) {
        field(Long.BYTES).putLong(number);
        return this;
    }

    public CopyRows bool(boolean flag) {
        field(1).put((byte) (flag ? 1 : 0));
        return this;
    }

    public CopyRows timestamp(long microsSince1970) {
        return bigint(microsSince1970 - MICROS_BEFORE_2000);
    }

    public CopyRows jsonb(String json) {
        byte[] utf8 = json.getBytes(UTF_8);
        field(1 + utf8.length).put(JSONB_VERSION).put(utf8);
        return this;
    }

    /** An array of {@code count} values of the type with this OID, which {@code items} writes as it would columns. */
    public CopyRows array(int elementType, int count, Runnable items) {
        return measured(() -> {
            reserve(5 * Integer.BYTES)
                    .putInt(1)
                    .putInt(0)
                    .putInt(elementType)
                    .putInt(count)
                    .putInt(1);
            items.run();
        });
    }

    /** Distinct lexemes, with no positions. None may be empty or hold U+0000. */
    public CopyRows tsvector(List<String> lexemes) {
        return measured(() -> {
            reserve(Integer.BYTES).putInt(lexemes.size());
            lexemes.stream()
                    .map(lexeme -> lexeme.getBytes(UTF_8))
                    .sorted(Arrays::compareUnsigned) // PostgreSQL keeps their bytes in the order of their arrival
                    .forEach(utf8 ->
                            reserve(utf8.length + 3).put(utf8).put((byte) 0).putShort((short) 0));
        });
    }

    private CopyRows measured(Runnable content) {
        int start = field(0).position();
        content.run();
        buffer.putInt(start - Integer.BYTES, buffer.position() - start);
        return this;
    }

    /** Everything up to the buffer's position is the whole stream. */
    ByteBuffer finish() {
        return reserve(Short.BYTES).putShort((short) -1);
    }

    private ByteBuffer field(int length) {
        return reserve(Integer.BYTES + length).putInt(length);
    }

    private ByteBuffer reserve(int more) {
        if (buffer.remaining() < more) {
            buffer = ByteBuffer.allocate(Math.max(buffer.capacity() * 2, buffer.position() + more))
                    .put(buffer.flip());
        }
        return buffer;
    }
}

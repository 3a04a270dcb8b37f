package dev.weir.queryapi.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;

/** One message of a {@link Push}. It is encoded once, however many clients get it. */
public final class Event {
    private static final byte[] END = "\n\n".getBytes(UTF_8);

    private final byte[] fields;
    private final byte[] data;

    /**
     * Neither may have a line break.
     *
     * @param id what a browser sends back as {@code Last-Event-ID}; null to keep the one before
     */
    public Event(@Nullable String id, String data) {
        fields = ((id == null ? "" : "id: " + id + '\n') + "data: ").getBytes(UTF_8);
        this.data = data.getBytes(UTF_8);
    }

    ByteBuf asMessage() {
        return Unpooled.wrappedBuffer(data);
    }

    ByteBuf asServerSentEvent() {
        return Unpooled.wrappedBuffer(fields, data, END);
    }

    public int length() {
        return data.length;
    }
}

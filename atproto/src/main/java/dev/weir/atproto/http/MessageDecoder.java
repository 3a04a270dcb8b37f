package dev.weir.atproto.http;

import dev.weir.atproto.data.Bytes;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import java.util.Arrays;
import java.util.List;

/**
 * Reads a server's WebSocket frames (RFC 6455) into whole messages. Netty's decoder closes the connection on a message
 * that is too large, and the next connection would begin with that same message. This one keeps its start, for the
 * refusal to name, and reads past the rest.
 */
final class MessageDecoder extends ByteToMessageDecoder implements WebSocketFrameDecoder {
    /** A message, cut short if it was sent with a {@code size} above the limit. */
    record Message(Bytes content, long size) {}

    private static final int CLOSE = 8;
    private static final int PING = 9;
    private static final int PONG = 10;
    private static final int MAX_CONTROL_BYTES = 125;
    private static final byte[] EMPTY = {};

    private final int limit;
    private byte[] message = EMPTY;
    private int kept;
    private long size;
    private long leftInFragment;
    private boolean isLastFragment;

    MessageDecoder(int limit) {
        this.limit = limit;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (leftInFragment == 0 && !readHeader(in, out)) {
            return;
        }
        int available = (int) Math.min(in.readableBytes(), leftInFragment);
        int wanted = Math.min(available, message.length - kept);
        in.readBytes(message, kept, wanted).skipBytes(available - wanted);
        kept += wanted;
        size += available;
        leftInFragment -= available;
        if (leftInFragment == 0 && isLastFragment) {
            out.add(new Message(Bytes.wrap(message).slice(0, kept), size));
            message = EMPTY;
            kept = 0;
            size = 0;
        }
    }

    /** Returns true when it has read the header of a fragment of a message. */
    private boolean readHeader(ByteBuf in, List<Object> out) {
        int start = in.readerIndex();
        if (in.readableBytes() < 2) {
            return false;
        }
        int first = in.getUnsignedByte(start);
        int second = in.getUnsignedByte(start + 1);
        int headerBytes = second == 126 ? 4 : second == 127 ? 10 : 2;
        if (in.readableBytes() < headerBytes) {
            return false;
        }
        long length = second == 126 ? in.getUnsignedShort(start + 2) : second == 127 ? in.getLong(start + 2) : second;
        int opcode = first & 0x0f;
        if ((first & 0x70) != 0 || second > 127 || length < 0 || (opcode >= CLOSE && length > MAX_CONTROL_BYTES)) {
            in.skipBytes(in.readableBytes());
            throw new CorruptedFrameException("it broke the WebSocket framing");
        }
        if (opcode >= CLOSE) {
            if (in.readableBytes() >= headerBytes + length) {
                ByteBuf payload = in.skipBytes(headerBytes).readSlice((int) length);
                if (opcode == PING) {
                    out.add(new PingWebSocketFrame(payload.retain()));
                } else if (opcode == PONG) {
                    out.add(new PongWebSocketFrame());
                } else if (opcode == CLOSE) {
                    out.add(new CloseWebSocketFrame());
                }
            }
            return false;
        }
        in.skipBytes(headerBytes);
        leftInFragment = length;
        isLastFragment = (first & 0x80) != 0;
        long needed = kept + Math.min(length, limit);
        if (needed > message.length && message.length < limit) {
            message = Arrays.copyOf(message, (int) Math.min(limit, Math.max(needed, 2L * message.length)));
        }
        return true;
    }
}

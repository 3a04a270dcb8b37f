package dev.weir.queryapi.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import java.util.function.BooleanSupplier;

/** Stands before the decoders. It weighs what arrives, and lets them read only while a request is wanted. */
final class Inflow extends ChannelDuplexHandler {
    /** A byte is in the socket's buffer, in the decoder's, and in a string. */
    private static final int PER_BYTE = 3;

    /** A header or a pipelined request is several objects, however short it is. */
    private static final int PER_LINE = 256;

    private static final int MAX_LINES = HttpLimits.MAX_HEADER_BYTES / 3;
    private static final int NEGLIGIBLE_BYTES = 2048;

    private final BooleanSupplier isWanted;
    private final Runnable onArrival;
    private long bytes;
    private long lines;
    private int lastBytes;
    private int lastLines;
    private long longest;

    Inflow(BooleanSupplier isWanted, Runnable onArrival) {
        this.isWanted = isWanted;
        this.onArrival = onArrival;
    }

    @Override
    public void read(ChannelHandlerContext context) {
        if (isWanted.getAsBoolean()) {
            context.read();
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf buffer = (ByteBuf) message;
        lastBytes = buffer.readableBytes();
        lastLines = 0;
        buffer.forEachByte(next -> {
            lastLines += next == '\n' ? 1 : 0;
            return true;
        });
        bytes += lastBytes;
        lines += lastLines;
        onArrival.run();
        context.fireChannelRead(message);
    }

    /** An upper estimate of the memory that the input takes. */
    long weight() {
        return PER_BYTE * bytes + PER_LINE * Math.min(lines, MAX_LINES) + kept();
    }

    /** The decoder keeps a buffer as large as the longest line that it has seen. */
    long kept() {
        return longest > NEGLIGIBLE_BYTES ? 2 * longest : 0;
    }

    /** A request has been taken. Only the last read can hold anything of later ones. */
    void taken() {
        longest = Math.max(longest, Math.min(bytes, HttpLimits.MAX_LINE_BYTES));
        bytes = lastBytes;
        lines = lastLines;
    }
}

package dev.weir.queryapi.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;

/** Writes to a channel from outside its event loop, at the pace of the client. */
final class BlockingWrites {
    static final Duration STALL_LIMIT = Duration.ofSeconds(30);

    private BlockingWrites() {}

    /** Returns at once while the channel has room. Fails if the client has gone, or has stopped reading. */
    static void write(Channel channel, Object message) throws IOException {
        ChannelFuture written = channel.writeAndFlush(message);
        if (!channel.isWritable() && !written.awaitUninterruptibly(STALL_LIMIT.toMillis())) {
            throw new SocketTimeoutException("The client has read nothing for " + STALL_LIMIT.toSeconds() + " s");
        }
        if (!channel.isActive()) {
            throw new ClosedChannelException();
        }
    }
}

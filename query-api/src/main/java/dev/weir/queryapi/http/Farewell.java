package dev.weir.queryapi.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Ends a connection so that its last answer arrives. A socket that is closed with input unread is reset, and a client
 * that is still sending would see the reset in place of the answer. So input is thrown away until the client hangs up.
 */
final class Farewell extends ChannelInboundHandlerAdapter {
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private Farewell() {}

    /** Call it on the channel's event loop. It frees the buffers of all other handlers. */
    @SuppressWarnings("FutureReturnValueIgnored") // the timer closes the channel whatever else fails
    static void begin(SocketChannel channel) {
        if (!channel.isActive()) {
            return;
        }
        ChannelPipeline pipeline = channel.pipeline();
        while (pipeline.last() != null) {
            pipeline.removeLast();
        }
        pipeline.addLast(new Farewell());
        channel.shutdownOutput();
        channel.config().setAutoRead(true);
        Future<?> timer = channel.eventLoop()
                .schedule(() -> Exchange.hangUp(channel), PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        channel.closeFuture().addListener(closed -> timer.cancel(false));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ReferenceCountUtil.release(message);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Exchange.hangUp(context.channel());
    }
}

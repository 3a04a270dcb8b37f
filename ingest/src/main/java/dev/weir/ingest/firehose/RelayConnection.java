package dev.weir.ingest.firehose;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.sync.Envelope;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.FrameType;
import dev.weir.atproto.syntax.Quoting;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshaker13;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketVersion;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection to the firehose, from its handshake to its end. It decides nothing about the next. */
@SuppressWarnings("FutureReturnValueIgnored") // a write that fails closes the channel, and that is noticed
final class RelayConnection extends SimpleChannelInboundHandler<Object> {
    private static final Logger LOG = LoggerFactory.getLogger(RelayConnection.class);

    private final WebSocketClientHandshaker handshaker;
    private final FrameSink sink;
    private final Consumer<Channel> onOpen;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private boolean heardSinceCheck = true;
    private boolean wasSilent;
    private @Nullable String problem;

    RelayConnection(URI url, FrameSink sink, Consumer<Channel> onOpen) {
        this.sink = sink;
        this.onOpen = onOpen;
        handshaker =
                new WebSocketClientHandshaker13(
                        url, WebSocketVersion.V13, null, false, new DefaultHttpHeaders().set("User-Agent", "weir"), 0) {
                    @Override
                    protected WebSocketFrameDecoder newWebsocketDecoder() {
                        return new MessageDecoder(FrameDecoder.MAX_FRAME_BYTES);
                    }
                };
    }

    /** Completes when the connection has closed and its last frame has been delivered. */
    CompletableFuture<?> ended() {
        return ended;
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        ended.complete(true);
    }

    /** What the relay did wrong, or null if the connection merely ended. */
    @Nullable
    String problem() {
        return problem;
    }

    /** Whether this side ended the connection because nothing came. */
    boolean wasSilent() {
        return wasSilent;
    }

    /** Ends the connection if no frame has come since the last call. Pings do not count: a stuck relay sends those too. */
    void closeIfSilent(Channel channel) {
        if (!heardSinceCheck && channel.config().isAutoRead()) {
            wasSilent = true;
            if (!handshaker.isHandshakeComplete()) {
                problem = "it did not answer the WebSocket handshake";
            }
            channel.close();
        }
        heardSinceCheck = !channel.config().isAutoRead();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        handshaker.handshake(context.channel()).addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object event) {
        if (event instanceof MessageDecoder.Message message) {
            receive(context.channel(), message);
        } else if (event instanceof PingWebSocketFrame ping) {
            context.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
        } else if (event instanceof CloseWebSocketFrame) {
            context.writeAndFlush(new CloseWebSocketFrame()).addListener(ChannelFutureListener.CLOSE);
        } else if (event instanceof FullHttpResponse response) {
            if (response.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
                handshaker.finishHandshake(context.channel(), response);
                onOpen.accept(context.channel());
            } else {
                problem = "it answered " + response.status().code() + " instead of opening a WebSocket";
                context.close();
            }
        }
    }

    private void receive(Channel channel, MessageDecoder.Message message) {
        heardSinceCheck = true;
        Envelope envelope = Envelope.peek(message.content());
        sink.accept(envelope, message.content(), message.size());
        if (envelope.type() == FrameType.ERROR) {
            problem = "it sent the error " + Quoting.oneLine(envelope.notice(), 300)
                    + (envelope.notice().startsWith("FutureCursor") ? ". " + FrameSink.WAY_OUT : "");
            channel.close();
        } else if (envelope.type() == FrameType.INFO) {
            LOG.warn("The relay says {}", Quoting.oneLine(envelope.notice(), 300));
        }
        if (!sink.hasRoom()) {
            channel.config().setAutoRead(false);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        boolean isPlainDrop = cause instanceof IOException && handshaker.isHandshakeComplete();
        if (problem == null && !isPlainDrop) {
            problem = Supervisor.describe(cause);
        }
        context.close();
    }
}

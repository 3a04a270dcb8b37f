package dev.weir.atproto.http;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Supervisor;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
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
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One connection to an event stream, from its handshake to its end. It decides nothing about the next. */
@SuppressWarnings("FutureReturnValueIgnored") // a write that fails closes the channel, and that is noticed
final class StreamConnection extends SimpleChannelInboundHandler<Object> {
    /** What becomes of it, in this order. */
    interface Events {
        void connected(StreamConnection connection);

        void opened();

        void stayedOpen();

        /** The fault is what the server did wrong, or null if the connection merely ended. */
        void ended(@Nullable String fault, int status, boolean wasSilent);
    }

    private static final long LONGEST_TICK_MILLIS = 10_000;
    private static final int TICKS_TO_PING = 4;
    private static final int TICKS_TO_GIVE_UP = 6;

    private final WebSocketClientHandshaker handshaker;
    private final Subscriber subscriber;
    private final Events events;
    private final long tickMillis;
    private final long ticksOfSilence;
    private @Nullable Channel channel;
    private volatile boolean isOpen;
    private int ticksSinceMessage;
    private int ticksSinceAnything;
    private boolean wasSilent;
    private boolean isEnding;
    private @Nullable String fault;
    private int status;

    StreamConnection(
            URI url, Map<String, String> headers, Subscription.Terms terms, Subscriber subscriber, Events events) {
        this.subscriber = subscriber;
        this.events = events;
        tickMillis = Math.max(1, Math.min(terms.maxSilence().toMillis() / 2, LONGEST_TICK_MILLIS));
        ticksOfSilence = terms.maxSilence().toMillis() / tickMillis;
        HttpHeaders all = new DefaultHttpHeaders().set("User-Agent", "weir");
        headers.forEach(all::set);
        handshaker = new WebSocketClientHandshaker13(url, WebSocketVersion.V13, null, false, all, 0) {
            @Override
            protected WebSocketFrameDecoder newWebsocketDecoder() {
                return new MessageDecoder(terms.maxMessageBytes());
            }
        };
    }

    boolean isOpen() {
        return isOpen;
    }

    void readIfThereIsRoom() {
        if (isOpen) {
            requireNonNull(channel).config().setAutoRead(subscriber.hasRoom());
        }
    }

    void end() {
        isEnding = true;
        requireNonNull(channel).close();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        channel = context.channel();
        Future<?> ticks = context.executor()
                .scheduleWithFixedDelay(() -> tick(context), tickMillis, tickMillis, TimeUnit.MILLISECONDS);
        channel.closeFuture().addListener(closed -> ticks.cancel(false));
        handshaker.handshake(channel).addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
        events.connected(this);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        isOpen = false;
        events.ended(fault, status, wasSilent);
    }

    /** Time in which this side does not read is no silence. */
    private void tick(ChannelHandlerContext context) {
        if (!isOpen) {
            if (++ticksSinceAnything == 2) {
                fail("it did not answer the WebSocket handshake");
            }
            return;
        }
        events.stayedOpen();
        if (!context.channel().config().isAutoRead()) {
            ticksSinceMessage = 0;
            ticksSinceAnything = 0;
        } else if (++ticksSinceMessage >= ticksOfSilence) {
            wasSilent = true;
            context.close();
        } else if (++ticksSinceAnything >= TICKS_TO_GIVE_UP) {
            fail("it did not answer a ping");
        } else if (ticksSinceAnything == TICKS_TO_PING) {
            context.writeAndFlush(new PingWebSocketFrame());
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object event) {
        ticksSinceAnything = 0;
        if (isEnding) {
            return;
        }
        if (event instanceof MessageDecoder.Message message) {
            ticksSinceMessage = 0;
            subscriber.receive(message.content(), message.size());
            if (!subscriber.hasRoom()) {
                context.channel().config().setAutoRead(false);
            }
        } else if (event instanceof PingWebSocketFrame ping && context.channel().isWritable()) {
            context.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
        } else if (event instanceof CloseWebSocketFrame) {
            context.writeAndFlush(new CloseWebSocketFrame()).addListener(ChannelFutureListener.CLOSE);
        } else if (event instanceof FullHttpResponse response) {
            finishHandshake(context, response);
        }
    }

    private void finishHandshake(ChannelHandlerContext context, FullHttpResponse response) {
        if (response.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
            handshaker.finishHandshake(context.channel(), response);
            isOpen = true;
            events.opened();
        } else {
            status = response.status().code();
            fail("it answered " + status + " instead of opening a WebSocket");
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException && isOpen) {
            context.close();
        } else {
            fail(cause instanceof Subscriber.Fault ? String.valueOf(cause.getMessage()) : Supervisor.describe(cause));
        }
    }

    private void fail(String cause) {
        if (!isEnding) {
            fault = cause;
        }
        end();
    }
}

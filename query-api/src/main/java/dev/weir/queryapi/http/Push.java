package dev.weir.queryapi.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * An answer that goes on: a WebSocket on which only the server speaks, or server-sent events. It has no thread, nothing here
 * blocks, and any thread may call it. A client that takes nothing for the port's client time, or falls far behind, is cut off.
 */
public final class Push {
    /** What may wait behind the event that is being sent. */
    public static final int MAX_BACKLOG_BYTES = 4 * 1024 * 1024;

    private static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(15);
    private static final Event HEARTBEAT = new Event(null, "{\"type\":\"heartbeat\"}");
    private static final int SLICE_BYTES = 32 * 1024;

    private final Port port;
    private final Connection connection;
    private final Channel channel;
    private final boolean isWebSocket;
    private final AtomicLong unsent = new AtomicLong();

    // These are the event loop's.
    private final Deque<Event> waiting = new ArrayDeque<>();
    private long waitingBytes;
    private @Nullable Event current;
    private boolean isEnding;

    Push(Port port, Connection connection, Channel channel, boolean isWebSocket) {
        this.port = port;
        this.connection = connection;
        this.channel = channel;
        this.isWebSocket = isWebSocket;
    }

    public void send(Event event) {
        unsent.addAndGet(event.length());
        connection.later(() -> enqueue(event));
    }

    /** Ends it in good order, after what has been sent. */
    public void end() {
        connection.later(() -> {
            boolean wasEnding = isEnding;
            isEnding = true;
            if (!wasEnding && current == null) {
                sendNext();
            }
        });
    }

    /** Ends it with a last message that says why. */
    public void fail(HttpError error) {
        send(error.toEvent());
        end();
    }

    /** For a sender that can wait for its client. */
    public long unsentBytes() {
        return unsent.get();
    }

    /** The task runs once, on an event loop, however the connection ends, and also if it has ended already. */
    public void onClose(Runnable task) {
        channel.closeFuture().addListener(closed -> task.run());
    }

    private void enqueue(Event event) {
        if (isEnding || !channel.isActive()) {
            return;
        } else if (waitingBytes > MAX_BACKLOG_BYTES) {
            connection.reset(Limit.SLOW_ANSWER);
            return;
        }
        waiting.add(event);
        waitingBytes += event.length();
        if (current == null) {
            sendNext();
        } else {
            holdMemory(current);
        }
    }

    private void holdMemory(Event sending) {
        port.memory.hold(connection, sending.length() + waitingBytes);
    }

    void sendNext() {
        Event event = waiting.poll();
        current = event;
        if (event != null) {
            waitingBytes -= event.length();
            sendRest(event, isWebSocket ? event.asMessage() : event.asServerSentEvent());
            return;
        }
        port.memory.release(connection);
        if (isEnding) {
            Object last = isWebSocket
                    ? new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE)
                    : LastHttpContent.EMPTY_LAST_CONTENT;
            awaitClient(channel.writeAndFlush(last).addListener(ChannelFutureListener.CLOSE));
        } else {
            connection.allow(HEARTBEAT_INTERVAL, () -> send(HEARTBEAT));
        }
    }

    private void awaitClient(ChannelFuture write) {
        connection.allow(port.limits.clientTime(), () -> {
            if (!write.isDone()) {
                connection.reset(Limit.SLOW_ANSWER);
            }
        });
    }

    /** A slice at a time, so that no whole copy is made for each client, and one that reads is seen to. */
    private void sendRest(Event event, ByteBuf rest) {
        boolean isFirst = rest.readerIndex() == 0;
        ByteBuf slice = rest.readRetainedSlice(Math.min(SLICE_BYTES, rest.readableBytes()));
        boolean isLast = !rest.isReadable();
        Object frame =
                isFirst ? new TextWebSocketFrame(isLast, 0, slice) : new ContinuationWebSocketFrame(isLast, 0, slice);
        ChannelFuture sent = channel.writeAndFlush(isWebSocket ? frame : new DefaultHttpContent(slice));
        if (!sent.isDone()) {
            holdMemory(event);
            awaitClient(sent);
        }
        sent.addListener(written -> connection.later(() -> {
            if (written.isSuccess() && !isLast) {
                sendRest(event, rest);
                return;
            }
            rest.release();
            unsent.addAndGet(-event.length());
            if (written.isSuccess()) {
                sendNext();
            } else {
                Exchange.hangUp(channel);
            }
        }));
    }

    /** A client of server-sent events has nothing more to say. Reading on shows at once when it leaves. */
    static final class Deaf extends SimpleChannelInboundHandler<Object> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, Object message) {}

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            Exchange.hangUp(context.channel());
        }
    }
}

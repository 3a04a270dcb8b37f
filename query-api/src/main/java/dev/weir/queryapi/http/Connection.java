package dev.weir.queryapi.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.flow.FlowControlHandler;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes a connection's requests one at a time, so answers keep their order and a client cannot queue up work. Each state
 * has a deadline, and while the client is the one to act, what it makes the server hold is in {@link ClientMemory}. All
 * of it runs on the channel's event loop.
 */
final class Connection extends SimpleChannelInboundHandler<FullHttpRequest> implements ClientMemory.Holder {
    private static final int SLICE_BYTES = 32 * 1024;

    /** When the port closes, a busy client's next request may be on its way. Its answer can tell it to go elsewhere. */
    private static final Duration DRAIN_GRACE = Duration.ofMillis(100);

    private enum State {
        IDLE,
        RECEIVING,
        WORKING,
        SENDING,
        WEBSOCKET,
        ENDED
    }

    private final Port port;
    private final SocketChannel channel;
    private final Inflow inflow = new Inflow(this::wantsRequest, this::arrived);
    private State state = State.IDLE;
    private @Nullable Future<?> deadline;

    Connection(Port port, SocketChannel channel) {
        this.port = port;
        this.channel = channel;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it is the channel's own
    void open() {
        port.connections.add(this);
        channel.closeFuture().addListener(closed -> {
            enter(State.ENDED);
            port.connections.remove(this);
        });
        HttpDecoderConfig limits = new HttpDecoderConfig()
                .setMaxInitialLineLength(HttpLimits.MAX_LINE_BYTES)
                .setMaxHeaderSize(HttpLimits.MAX_HEADER_BYTES);
        channel.pipeline()
                .addLast(
                        inflow,
                        new HttpServerCodec(limits),
                        new WholeRequests(port.handler.maxBodyBytes()),
                        new FlowControlHandler(),
                        this);
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        awaitRequest(Collections.min(List.of(port.limits.clientTime(), port.limits.idleTime())));
    }

    private void awaitRequest(Duration patience) {
        enter(State.IDLE);
        if (port.isDraining) {
            drain();
        } else {
            allow(patience, () -> {
                port.count(Limit.IDLE);
                Exchange.hangUp(channel);
            });
        }
        if (inflow.kept() > 0) {
            port.memory.hold(this, inflow.kept());
        }
        channel.read();
    }

    private boolean wantsRequest() {
        return state == State.IDLE || state == State.RECEIVING;
    }

    /** The time for a request runs from its first byte, and later ones do not extend it. */
    private void arrived() {
        if (state == State.IDLE) {
            enter(State.RECEIVING);
            Duration limit = port.limits.clientTime();
            allow(
                    limit,
                    () -> turnAway(
                            Limit.SLOW_REQUEST,
                            new HttpError(
                                    408,
                                    "RequestTimeout",
                                    "A request must arrive within " + limit.toSeconds() + " s")));
        }
        if (state == State.RECEIVING) {
            port.memory.hold(this, inflow.weight());
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (wantsRequest()) {
            context.read();
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        if (!wantsRequest()) {
            return; // the channel has closed, and its decoders are handing on what they had
        }
        enter(State.WORKING);
        long weight = inflow.weight();
        inflow.taken();
        Exchange exchange = new Exchange(port, this, channel, request);
        Runnable work = exchange.admit();
        if (work == null) {
            return;
        }
        Workers.Turn turn = port.workers.offer(work, weight);
        if (turn == null) {
            exchange.shed();
        } else {
            allow(port.limits.queueTime(), () -> {
                if (turn.withdraw()) {
                    exchange.shed();
                }
            });
        }
    }

    /** Sends an answer, or with no head the end of a streamed one, and goes on to the next request. From any thread. */
    void send(@Nullable HttpResponse head, byte[] body, boolean keepAlive) {
        later(() -> {
            if (state == State.WORKING) {
                enter(State.SENDING);
                port.memory.hold(this, inflow.weight() + body.length + Math.min(body.length, SLICE_BYTES));
                if (head != null) {
                    var unused = channel.write(head);
                }
                sendFrom(0, body, keepAlive);
            }
        });
    }

    /** A slice at a time, so that no second copy of the body is made, and a client that reads is seen to. */
    private void sendFrom(int start, byte[] body, boolean keepAlive) {
        allow(port.limits.clientTime(), () -> reset(Limit.SLOW_ANSWER));
        int end = Math.min(body.length, start + SLICE_BYTES);
        ByteBuf slice = Unpooled.wrappedBuffer(body, start, end - start);
        channel.writeAndFlush(end < body.length ? new DefaultHttpContent(slice) : new DefaultLastHttpContent(slice))
                .addListener(written -> later(() -> {
                    if (!written.isSuccess() || state != State.SENDING) {
                        Exchange.hangUp(channel);
                    } else if (end < body.length) {
                        sendFrom(end, body, keepAlive);
                    } else if (keepAlive) {
                        awaitRequest(port.limits.idleTime());
                    } else {
                        end();
                    }
                }));
    }

    /** The handshake is done, and the channel now carries frames. */
    void becomeWebSocket() {
        enter(State.WEBSOCKET);
        channel.pipeline().remove(inflow);
        channel.pipeline().replace(this, "control", new WebSocket.ControlFrames());
        channel.config().setAutoRead(true);
    }

    /** The port is closing. A request that has begun to arrive is still answered. From any thread. */
    void drain() {
        later(() -> {
            if (state == State.IDLE) {
                allow(DRAIN_GRACE, () -> Exchange.hangUp(channel));
            } else if (state == State.WEBSOCKET) {
                channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.ENDPOINT_UNAVAILABLE))
                        .addListener(ChannelFutureListener.CLOSE);
            }
        });
    }

    ChannelFuture closed() {
        return channel.closeFuture();
    }

    @Override
    public void evict() {
        later(() -> {
            if (state == State.RECEIVING) {
                turnAway(Limit.MEMORY, HttpError.unavailable("Too many requests are arriving slowly. Try again."));
            } else if (state == State.SENDING) {
                reset(Limit.MEMORY);
            } else if (state == State.IDLE) {
                port.count(Limit.MEMORY);
                Exchange.hangUp(channel);
            }
        });
    }

    private void turnAway(Limit limit, HttpError error) {
        port.turnAway(channel, limit, error);
        end();
    }

    private void end() {
        enter(State.ENDED);
        Farewell.begin(channel);
    }

    /** Also frees what the system has buffered for the client. */
    private void reset(Limit limit) {
        port.count(limit);
        channel.config().setSoLinger(0);
        Exchange.hangUp(channel);
    }

    private void enter(State next) {
        state = state == State.ENDED ? state : next;
        port.memory.release(this);
        cancelDeadline();
    }

    private void allow(Duration time, Runnable otherwise) {
        cancelDeadline();
        deadline = channel.eventLoop().schedule(otherwise, time.toNanos(), TimeUnit.NANOSECONDS);
    }

    private void cancelDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
            deadline = null;
        }
    }

    /** As a task of its own, or a run of pipelined requests that are all refused would nest without end. */
    void later(Runnable task) {
        try {
            channel.eventLoop().execute(task);
        } catch (RejectedExecutionException e) {
            return; // the server has stopped, and has closed the channel
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Exchange.hangUp(channel);
    }
}

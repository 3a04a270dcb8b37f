package dev.weir.queryapi.http;

import dev.weir.atproto.data.Bytes;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.flow.FlowControlHandler;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a connection's requests one at a time, so answers keep their order and a client cannot queue up work. Each state
 * has a deadline, and while the client is the one to act, what it makes the server hold is in {@link ClientMemory}. All
 * of it runs on the channel's event loop.
 */
final class Connection extends SimpleChannelInboundHandler<HttpObject> implements ClientMemory.Holder {
    private static final int SLICE_BYTES = 32 * 1024;

    /** When the port closes, a busy client's next request may be on its way. Its answer can tell it to go elsewhere. */
    private static final Duration DRAIN_GRACE = Duration.ofMillis(100);

    private enum State {
        IDLE,
        RECEIVING,
        WORKING,
        SENDING,
        WEBSOCKET,
        EVENTS,
        ENDED
    }

    private final Port port;
    private final SocketChannel channel;
    private final Inflow inflow = new Inflow(this::wantsInput, this::arrived);
    private State state = State.IDLE;
    private @Nullable Future<?> deadline;
    private @Nullable Upload upload;
    private @Nullable Push push;
    private boolean wantsUpload;
    private boolean owesContinue;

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
            if (upload != null) {
                upload.breakOff();
            }
        });
        HttpDecoderConfig limits = new HttpDecoderConfig()
                .setMaxInitialLineLength(HttpLimits.MAX_LINE_BYTES)
                .setMaxHeaderSize(HttpLimits.MAX_HEADER_BYTES);
        channel.pipeline()
                .addLast(
                        inflow,
                        new HttpServerCodec(limits),
                        new WholeRequests(port.handler),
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

    private boolean wantsInput() {
        return wantsRequest() || wantsUpload;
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
        if (wantsInput()) {
            context.read();
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
        if (message instanceof HttpRequest request && wantsRequest()) {
            begin(request);
        } else if (message instanceof HttpContent content && upload != null) {
            wantsUpload = false;
            inflow.taken();
            if (content.decoderResult().isSuccess()) {
                upload.add(Bytes.wrap(ByteBufUtil.getBytes(content.content())), content instanceof LastHttpContent);
            } else {
                upload.breakOff();
            }
        } // or else the channel has closed, and its decoders are handing on what they had
    }

    private void begin(HttpRequest request) {
        enter(State.WORKING);
        long weight = inflow.weight();
        inflow.taken();
        upload = request instanceof FullHttpRequest ? null : new Upload(this::readUpload, port.limits.clientTime());
        owesContinue = upload != null && HttpUtil.is100ContinueExpected(request);
        new Exchange(port, this, channel, request, upload, weight).admit();
    }

    private void readUpload() {
        later(() -> {
            if (state == State.WORKING) {
                if (owesContinue) {
                    owesContinue = false;
                    var unused = channel.writeAndFlush(
                            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
                }
                wantsUpload = true;
                channel.read();
            } else if (upload != null) {
                upload.breakOff();
            }
        });
    }

    /** Gives work to one of the workers, or runs {@code shed} if none takes it in time. */
    void queue(Workers workers, Runnable work, long weight, Runnable shed) {
        Workers.Turn turn = state == State.WORKING ? workers.offer(work, weight) : null;
        if (turn == null) {
            shed.run();
        } else {
            allow(port.limits.queueTime(), () -> {
                if (turn.withdraw()) {
                    shed.run();
                }
            });
        }
    }

    /** Sends an answer, or with no head the end of a streamed one, and goes on to the next request. From any thread. */
    void send(@Nullable HttpResponse head, Payload body, boolean keepAlive) {
        later(() -> {
            if (state != State.WORKING) {
                body.release();
                return;
            }
            enter(State.SENDING);
            wantsUpload = false;
            port.memory.hold(this, inflow.weight() + body.held() + Math.min(body.held(), SLICE_BYTES));
            if (head != null) {
                var unused = channel.write(head);
            }
            sendFrom(0, body, keepAlive);
        });
    }

    /** A slice at a time, so that no second copy of the body is made, and a client that reads is seen to. */
    private void sendFrom(long start, Payload body, boolean keepAlive) {
        allow(port.limits.clientTime(), () -> reset(Limit.SLOW_ANSWER));
        long end = Math.min(body.length(), start + SLICE_BYTES);
        ChannelFuture sent = channel.write(body.slice(start, (int) (end - start)));
        if (end == body.length()) {
            sent = channel.write(LastHttpContent.EMPTY_LAST_CONTENT);
        }
        channel.flush();
        sent.addListener(written -> later(() -> {
            boolean isSound = written.isSuccess() && state == State.SENDING;
            if (isSound && end < body.length()) {
                sendFrom(end, body, keepAlive);
                return;
            }
            body.release();
            if (!isSound) {
                Exchange.hangUp(channel);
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

    /** Begins an answer of server-sent events, which is the connection's last. */
    void pushEvents(HttpResponse head, Consumer<Push> listener) {
        if (state == State.WORKING) {
            enter(State.EVENTS);
            channel.pipeline().replace(inflow, "deaf", new Push.Deaf());
            channel.config().setAutoRead(true);
            var unused = channel.writeAndFlush(head);
            push(listener);
        }
    }

    void push(Consumer<Push> listener) {
        Push opened = new Push(port, this, channel, state == State.WEBSOCKET);
        push = opened;
        opened.sendNext();
        try {
            listener.accept(opened);
        } catch (HttpError e) {
            opened.fail(e);
        }
        if (port.isDraining) {
            drain();
        }
    }

    /** The port is closing. A request that has begun to arrive is still answered. From any thread. */
    void drain() {
        later(() -> {
            if (state == State.IDLE) {
                allow(DRAIN_GRACE, () -> Exchange.hangUp(channel));
            } else if (push != null) {
                push.end();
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
            } else if (state == State.SENDING || push != null) {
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
    void reset(Limit limit) {
        if (state == State.ENDED) {
            return;
        }
        port.count(limit);
        channel.config().setSoLinger(0);
        Exchange.hangUp(channel);
    }

    private void enter(State next) {
        state = state == State.ENDED ? state : next;
        port.memory.release(this);
        cancelDeadline();
    }

    void allow(Duration time, Runnable otherwise) {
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

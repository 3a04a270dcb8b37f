package dev.weir.queryapi.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.timeout.IdleStateEvent;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Takes a connection's requests one at a time, so answers keep their order and a client cannot queue up work. */
final class Connection extends SimpleChannelInboundHandler<FullHttpRequest> {
    private final Handler handler;
    private final Executor workers;

    private volatile boolean isWithWorker;
    private boolean isWaiting = true;

    Connection(Handler handler, Executor workers) {
        this.handler = handler;
        this.workers = workers;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        context.read();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        Exchange exchange = new Exchange(this, context.channel(), request, handler);
        isWaiting = false;
        isWithWorker = true;
        try {
            workers.execute(exchange::run);
        } catch (RejectedExecutionException e) {
            exchange.send(HttpError.unavailable("The server has too many requests. Try again.")
                    .toResponse());
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (isWaiting) {
            context.read();
        }
    }

    /** From here on, any delay is the client's. */
    void answering() {
        isWithWorker = false;
    }

    void readNext(Channel channel) {
        // As a task of its own, or a run of pipelined requests that are all refused would nest without end.
        channel.eventLoop().execute(() -> {
            isWaiting = true;
            channel.read();
        });
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent && !isWithWorker) {
            Exchange.hangUp(context.channel());
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Exchange.hangUp(context.channel());
    }
}

package dev.weir.queryapi.http;

import dev.weir.atproto.concurrent.Threads;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.flow.FlowControlHandler;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Listens on one address. Requests beyond what its workers and their queue hold are refused with a 503. */
public final class HttpServer implements AutoCloseable {
    /** Room for a hundred of the longest AT-URIs. */
    static final int MAX_LINE_BYTES = 128 * 1024;

    static final int MAX_HEADER_BYTES = 32 * 1024;

    private static final int MAX_QUEUED_REQUESTS = 1024;
    /** Longer than the minute for which proxies commonly keep an idle connection, so that they close it first. */
    private static final Duration IDLE_LIMIT = Duration.ofSeconds(75);

    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(2);

    private final EventLoopGroup loops;
    private final ThreadPoolExecutor workers;
    private final Channel listener;

    /**
     * Starts listening.
     *
     * @throws UncheckedIOException if the address cannot be had
     */
    public HttpServer(String name, InetSocketAddress address, int threads, Handler handler) {
        loops = new MultiThreadIoEventLoopGroup(
                1 + threads / 16, Threads.named(name + "-io"), NioIoHandler.newFactory());
        workers = new ThreadPoolExecutor(
                threads,
                threads,
                1,
                TimeUnit.MINUTES,
                new ArrayBlockingQueue<>(MAX_QUEUED_REQUESTS),
                Threads.named(name));
        workers.allowCoreThreadTimeOut(true);
        ChannelFuture bound = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childOption(ChannelOption.AUTO_READ, false)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        HttpDecoderConfig limits = new HttpDecoderConfig()
                                .setMaxInitialLineLength(MAX_LINE_BYTES)
                                .setMaxHeaderSize(MAX_HEADER_BYTES);
                        channel.pipeline()
                                .addLast(
                                        new IdleStateHandler(true, 0, 0, IDLE_LIMIT.toSeconds(), TimeUnit.SECONDS),
                                        new HttpServerCodec(limits),
                                        new HttpObjectAggregator(handler.maxBodyBytes(), true),
                                        new FlowControlHandler(),
                                        new Connection(handler, workers));
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        listener = bound.channel();
        if (!bound.isSuccess()) {
            stopThreads();
            throw new UncheckedIOException(
                    "Cannot listen on " + address.getHostString() + ":" + address.getPort(),
                    new IOException(bound.cause()));
        }
    }

    /** The port that it listens on, which the system has picked if 0 was asked for. */
    public int port() {
        return ((InetSocketAddress) listener.localAddress()).getPort();
    }

    /** Stops listening, and gives the requests in hand a moment to end. */
    @Override
    public void close() {
        listener.close().awaitUninterruptibly();
        stopThreads();
    }

    private void stopThreads() {
        workers.shutdown();
        try {
            workers.awaitTermination(DRAIN_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        loops.shutdownGracefully(0, DRAIN_LIMIT.toMillis(), TimeUnit.MILLISECONDS)
                .awaitUninterruptibly();
    }
}

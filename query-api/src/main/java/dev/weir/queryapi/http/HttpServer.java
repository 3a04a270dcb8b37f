package dev.weir.queryapi.http;

import dev.weir.atproto.concurrent.Threads;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpResponseEncoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens on one address, within its {@link HttpLimits}. */
public final class HttpServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);

    /** Connections past the limit that are kept open for a moment, so that their refusal arrives. */
    private static final int MAX_FAREWELLS = 256;

    /** Bounds what one read brings of pipelined requests. */
    private static final int MAX_READ_BYTES = 8 * 1024;

    /** Left to itself, the system would buffer megabytes for each client that does not read. */
    private static final int SEND_BUFFER_BYTES = 128 * 1024;

    private final Port port;
    private final EventLoopGroup loops;
    private final Channel listener;
    private final AtomicInteger farewells = new AtomicInteger();

    /** For a server that nobody watches. */
    public HttpServer(String name, InetSocketAddress address, int threads, Handler handler) {
        this(name, address, threads, handler, HttpLimits.PRIVATE, new SimpleMeterRegistry());
    }

    /**
     * Starts listening. The name labels its threads and its metrics.
     *
     * @throws UncheckedIOException if the address cannot be had
     */
    public HttpServer(
            String name,
            InetSocketAddress address,
            int threads,
            Handler handler,
            HttpLimits limits,
            MeterRegistry registry) {
        port = new Port(name, handler, limits, threads, registry);
        loops = new MultiThreadIoEventLoopGroup(
                1 + threads / 16, Threads.named(name + "-io"), NioIoHandler.newFactory());
        ChannelFuture bound = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childOption(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.SO_SNDBUF, SEND_BUFFER_BYTES)
                .childOption(
                        ChannelOption.RECVBUF_ALLOCATOR, new AdaptiveRecvByteBufAllocator(512, 2048, MAX_READ_BYTES))
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        accept(channel);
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

    private synchronized void accept(SocketChannel channel) {
        if (port.connections.size() < port.limits.connections()) {
            new Connection(port, channel).open();
        } else {
            channel.pipeline().addLast(new HttpResponseEncoder());
            channel.eventLoop().execute(() -> turnAway(channel));
        }
    }

    private void turnAway(SocketChannel channel) {
        port.turnAway(
                channel,
                Limit.CONNECTIONS,
                HttpError.unavailable("The server has " + port.limits.connections()
                        + " connections, which is its limit. Try again."));
        channel.closeFuture().addListener(closed -> farewells.decrementAndGet());
        if (farewells.incrementAndGet() > MAX_FAREWELLS) {
            Exchange.hangUp(channel);
        } else {
            Farewell.begin(channel);
        }
    }

    /** Stops listening, closes idle connections, and answers the requests in hand. It may be called again. */
    @Override
    public void close() {
        if (loops.isShuttingDown()) {
            return;
        }
        port.isDraining = true;
        listener.close().awaitUninterruptibly();
        port.connections.forEach(Connection::drain);
        long deadline = System.nanoTime() + port.limits.drainTime().toNanos();
        port.connections.forEach(connection ->
                connection.closed().awaitUninterruptibly(deadline - System.nanoTime(), TimeUnit.NANOSECONDS));
        LOG.debug("{} has closed, cutting off {} connections", listener.localAddress(), port.connections.size());
        stopThreads();
    }

    private void stopThreads() {
        port.stopWorkers();
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}

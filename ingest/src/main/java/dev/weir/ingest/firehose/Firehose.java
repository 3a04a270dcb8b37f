package dev.weir.ingest.firehose;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.http.Urls;
import dev.weir.ingest.metrics.IngestMetrics;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.ssl.SslContextBuilder;
import java.net.URI;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stays subscribed to a relay, each connection taking up where the last left off. All its work is on one thread. */
@SuppressWarnings("FutureReturnValueIgnored") // timers end with the event loop
public final class Firehose implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Firehose.class);
    private static final Backoff RECONNECTS = new Backoff(Duration.ofMillis(400), Duration.ofSeconds(10));
    private static final int CONNECT_MILLIS = 10_000;
    private static final int MAX_HTTP_ANSWER_BYTES = 64 * 1024;
    private static final int MAX_READ_BYTES = 256 * 1024;

    private final URI endpoint;
    private final Duration silenceLimit;
    private final FrameSink sink;
    private final IngestMetrics metrics;
    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, Threads.named("firehose"), NioIoHandler.newFactory());
    private volatile @Nullable Channel open;
    private volatile @Nullable String problem;
    private boolean connectWhenThereIsRoom;
    private int failures;

    /** Connects at once, and keeps trying. */
    public Firehose(URI relay, Duration silenceLimit, FrameSink sink, IngestMetrics metrics) {
        endpoint =
                Urls.xrpc(URI.create(relay.toString().replaceFirst("^http", "ws")), "com.atproto.sync.subscribeRepos");
        this.silenceLimit = silenceLimit;
        this.sink = sink;
        this.metrics = metrics;
        loop.execute(this::connect);
    }

    public boolean isConnected() {
        return open != null;
    }

    /** What last went wrong. It stands until a later connection delivers something new, or stays open for a while. */
    public @Nullable String problem() {
        return problem;
    }

    /** Call this when the sink has room again. */
    public void resume() {
        try {
            loop.execute(() -> {
                Channel channel = open;
                if (channel != null) {
                    channel.config().setAutoRead(sink.hasRoom());
                } else if (connectWhenThereIsRoom) {
                    connect();
                }
            });
        } catch (RejectedExecutionException e) {
            LOG.debug("The firehose is closed, so there is nothing to resume");
        }
    }

    private void connect() {
        connectWhenThereIsRoom = !sink.hasRoom();
        if (connectWhenThereIsRoom || loop.isShuttingDown()) {
            return;
        }
        OptionalLong cursor = sink.lastReceived();
        URI url = cursor.isPresent() ? Urls.withParameter(endpoint, "cursor", cursor.getAsLong()) : endpoint;
        boolean secure = url.getScheme().equals("wss");
        int port = url.getPort() >= 0 ? url.getPort() : secure ? 443 : 80;
        RelayConnection connection = new RelayConnection(url, sink, this::opened);
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new AdaptiveRecvByteBufAllocator(1024, 16 * 1024, MAX_READ_BYTES))
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) throws SSLException {
                        if (secure) {
                            channel.pipeline()
                                    .addLast(SslContextBuilder.forClient()
                                            .endpointIdentificationAlgorithm("HTTPS")
                                            .build()
                                            .newHandler(channel.alloc(), url.getHost(), port));
                        }
                        channel.pipeline()
                                .addLast(
                                        new HttpClientCodec(),
                                        new HttpObjectAggregator(MAX_HTTP_ANSWER_BYTES),
                                        connection);
                    }
                })
                .connect(url.getHost(), port);
        attempt.addListener(done -> {
            if (done.isSuccess()) {
                watch(attempt.channel(), connection, cursor);
            } else {
                retry(Supervisor.describe(done.cause()));
            }
        });
    }

    private void opened(Channel channel) {
        open = channel;
        sink.connected(failures > 0);
        metrics.connected();
    }

    private void watch(Channel channel, RelayConnection connection, OptionalLong cursor) {
        // Silence is noticed at the second check after it begins.
        long interval = silenceLimit.toMillis() / 2;
        Future<?> checks = loop.scheduleWithFixedDelay(
                () -> {
                    if (open != null) {
                        recovered();
                    }
                    connection.closeIfSilent(channel);
                },
                interval,
                interval,
                TimeUnit.MILLISECONDS);
        connection.ended().thenRun(() -> {
            checks.cancel(false);
            open = null;
            metrics.cursorAge().disconnected();
            boolean madeProgress = !sink.lastReceived().equals(cursor);
            if (madeProgress) {
                recovered();
            }
            String fault = connection.problem();
            if (fault == null && (madeProgress || connection.wasSilent())) {
                connect();
            } else {
                retry(requireNonNullElse(fault, "it closed the connection"));
            }
        });
    }

    private void recovered() {
        if (problem != null) {
            LOG.info("The relay is back");
        }
        problem = null;
        failures = 0;
    }

    private void retry(String cause) {
        if (loop.isShuttingDown()) {
            return;
        }
        metrics.relayFailed();
        if (!cause.equals(problem)) {
            LOG.warn("No firehose from {}: {}. Trying again.", endpoint.getAuthority(), cause);
        }
        problem = cause;
        loop.schedule(this::connect, RECONNECTS.after(++failures).toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}

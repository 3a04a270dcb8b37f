package dev.weir.atproto.http;

import dev.weir.atproto.concurrent.Threads;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Opens WebSockets under the outbound policy, which is applied to the very address that a socket connects to. No redirect
 * is followed. All sockets share one thread, so thousands of quiet ones cost little, and a subscriber must not block.
 */
public final class GuardedWebSockets implements AutoCloseable {
    private static final int CONNECT_MILLIS = 10_000;
    private static final int MAX_HTTP_ANSWER_BYTES = 64 * 1024;
    private static final int MAX_READ_BYTES = 256 * 1024;
    private static final int DNS_THREADS = 4;

    private final Function<URI, OutboundPolicy> policyFor;
    private final EventLoopGroup loop;
    private final ThreadPoolExecutor dns;
    private @Nullable SslContext tls;

    /** Follows the policy of {@code http}, and trusts the hosts that it trusts. The name is that of the thread. */
    public GuardedWebSockets(String name, GuardedHttpClient http) {
        this(name, url -> http.trusts(withScheme(url, "^ws", "http")) ? OutboundPolicy.ANY : http.policy());
    }

    private GuardedWebSockets(String name, Function<URI, OutboundPolicy> policyFor) {
        this.policyFor = policyFor;
        loop = new MultiThreadIoEventLoopGroup(1, Threads.named(name), NioIoHandler.newFactory());
        // A subscription has one look-up at a time, which bounds the queue.
        dns = new ThreadPoolExecutor(
                DNS_THREADS,
                DNS_THREADS,
                10,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                Threads.named(name + "-dns"));
        dns.allowCoreThreadTimeOut(true);
    }

    /** For hosts that the operator has named. */
    public static GuardedWebSockets trusting(String name) {
        return new GuardedWebSockets(name, url -> OutboundPolicy.ANY);
    }

    /** Connects at once, and again whenever the connection ends, until the subscription or this is closed. */
    public Subscription subscribe(Subscription.Terms terms, Subscriber subscriber) {
        Subscription subscription = new Subscription(this, loop.next(), terms, subscriber);
        subscription.resume();
        return subscription;
    }

    static URI withScheme(URI url, String from, String to) {
        return URI.create(url.toString().replaceFirst(from, to));
    }

    /** Completes on the sockets' thread, once the socket is connected and {@code handler} has it. */
    CompletableFuture<Channel> connect(URI url, ChannelHandler handler) {
        CompletableFuture<Channel> connected = new CompletableFuture<>();
        dns.execute(() -> {
            try {
                Iterator<InetAddress> addresses = allowedAddresses(url).iterator();
                loop.execute(() -> tryNext(addresses, url, handler, connected));
            } catch (UnknownHostException | RuntimeException e) {
                connected.completeExceptionally(e);
            }
        });
        return connected;
    }

    private List<InetAddress> allowedAddresses(URI url) throws UnknownHostException {
        String host = url.getHost();
        if (host == null || !List.of("ws", "wss").contains(url.getScheme())) {
            throw new UnknownHostException("the address is not an http or https URL");
        }
        OutboundPolicy policy = policyFor.apply(url);
        if (!isSecure(url) && !policy.allowsPlainHttp()) {
            throw new ForbiddenHostException("plain http to " + host, policy);
        }
        boolean isLiteral = NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host);
        List<InetAddress> allowed = isLiteral || policy.allowsLookingUp(host)
                ? Stream.of(InetAddress.getAllByName(host))
                        .filter(policy::allows)
                        .toList()
                : List.of();
        if (allowed.isEmpty()) {
            throw new ForbiddenHostException("calls to " + host, policy);
        }
        return allowed;
    }

    private void tryNext(
            Iterator<InetAddress> addresses, URI url, ChannelHandler handler, CompletableFuture<Channel> connected) {
        int port = url.getPort() >= 0 ? url.getPort() : isSecure(url) ? 443 : 80;
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new AdaptiveRecvByteBufAllocator(1024, 16 * 1024, MAX_READ_BYTES))
                .handler(new ChannelInboundHandlerAdapter())
                .connect(addresses.next(), port);
        attempt.addListener(done -> {
            Channel channel = attempt.channel();
            if (done.isSuccess()) {
                // Netty tells this listener before it tells the pipeline that the channel is active.
                if (isSecure(url)) {
                    channel.pipeline().addLast(tls().newHandler(channel.alloc(), url.getHost(), port));
                }
                channel.pipeline()
                        .addLast(new HttpClientCodec(), new HttpObjectAggregator(MAX_HTTP_ANSWER_BYTES), handler);
                connected.complete(channel);
            } else if (addresses.hasNext()) {
                tryNext(addresses, url, handler, connected);
            } else {
                connected.completeExceptionally(done.cause());
            }
        });
    }

    private SslContext tls() throws SSLException {
        if (tls == null) {
            tls = SslContextBuilder.forClient()
                    .endpointIdentificationAlgorithm("HTTPS")
                    .build();
        }
        return tls;
    }

    private static boolean isSecure(URI url) {
        return url.getScheme().equals("wss");
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
        dns.shutdownNow();
    }
}

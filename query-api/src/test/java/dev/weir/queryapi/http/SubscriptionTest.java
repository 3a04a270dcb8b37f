package dev.weir.queryapi.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.http.Subscriber;
import dev.weir.atproto.http.Subscription;
import dev.weir.atproto.http.Urls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The WebSocket client, against this module's server. */
class SubscriptionTest {
    private static final String SECRET = "open/sesame";
    private static final Backoff QUICK = new Backoff(Duration.ofMillis(1), Duration.ofMillis(5));
    private static final Subscription.Terms TERMS = new Subscription.Terms(8, Duration.ofHours(1), QUICK);

    private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
    private final BlockingQueue<WebSocket> accepted = new LinkedBlockingQueue<>();
    private final AtomicInteger refusalsLeft = new AtomicInteger();
    private final HttpServer server =
            new HttpServer("test", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 2, request -> {
                requests.add(request);
                if (refusalsLeft.getAndDecrement() > 0) {
                    throw HttpError.unavailable("later");
                }
                return Response.webSocket(accepted::add);
            });
    private final URI url = URI.create("http://127.0.0.1:" + server.port() + "/stream");
    private final List<AutoCloseable> opened = new ArrayList<>();
    private final Listener listener = new Listener();

    private final class Listener implements Subscriber {
        final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
        final BlockingQueue<Failure> failures = new LinkedBlockingQueue<>();
        volatile boolean hasRoom = true;

        @Override
        public CompletableFuture<Target> target() {
            return CompletableFuture.completedFuture(
                    new Target(Urls.withParameter(url, "token", SECRET), Map.of("Authorization", SECRET), SECRET));
        }

        @Override
        public void receive(Bytes content, long size) {
            String text = new String(content.toArray(), UTF_8);
            if (text.equals("error")) {
                throw new Fault("it does not like " + SECRET + " or open%2Fsesame");
            }
            messages.add(text + "/" + size);
        }

        @Override
        public boolean hasRoom() {
            return hasRoom;
        }

        @Override
        public void failed(Failure failure) {
            failures.add(failure);
        }
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
        server.close();
    }

    private Subscription subscribe(OutboundPolicy policy, List<URI> trusted, Subscription.Terms terms) {
        GuardedHttpClient http = new GuardedHttpClient(policy, trusted);
        GuardedWebSockets sockets = new GuardedWebSockets("test", http);
        opened.addAll(List.of(sockets, http));
        return sockets.subscribe(terms, listener);
    }

    private static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
        return requireNonNull(queue.poll(60, TimeUnit.SECONDS), "nothing came");
    }

    private static void send(WebSocket socket, String text) throws IOException {
        socket.send(Bytes.wrap(text.getBytes(UTF_8)));
    }

    @Test
    void itOutlastsRefusalsSendsItsHeadersAndCutsLongMessages() throws Exception {
        refusalsLeft.set(25);
        subscribe(OutboundPolicy.LOOPBACK, List.of(), TERMS);
        WebSocket socket = next(accepted);
        send(socket, "far too long");
        send(socket, "next");

        assertThat(List.of(next(listener.messages), next(listener.messages))).containsExactly("far too /12", "next/4");
        assertThat(next(requests).headers()).containsEntry("authorization", SECRET);
        assertThat(listener.failures).hasSize(25).allMatch(failure -> failure.status() == 503);
        assertThat(listener.failures).filteredOn(Subscriber.Failure::isNew).hasSize(1);
    }

    @Test
    void aFaultEndsTheConnectionAndNamesNoCredential() throws Exception {
        subscribe(OutboundPolicy.LOOPBACK, List.of(), TERMS);
        send(next(accepted), "error");

        assertThat(next(listener.failures).cause()).isEqualTo("it does not like *** or ***");
        assertThat(next(accepted).isOpen()).isTrue();
    }

    @Test
    void thePolicyHoldsUnlessTheOperatorNamedTheHost() throws Exception {
        Subscription refused = subscribe(OutboundPolicy.PUBLIC, List.of(), TERMS);
        assertThat(next(listener.failures).cause())
                .isEqualTo("--outbound public does not allow plain http to 127.0.0.1");
        refused.close();
        assertThat(requests).isEmpty();

        subscribe(OutboundPolicy.PUBLIC, List.of(url), TERMS);
        assertThat(next(accepted).isOpen()).isTrue();
    }

    @Test
    void aSilentStreamIsDialledAgain() throws Exception {
        subscribe(OutboundPolicy.LOOPBACK, List.of(), new Subscription.Terms(8, Duration.ofMillis(200), QUICK));
        WebSocket first = next(accepted);
        next(accepted);

        await().until(() -> !first.isOpen());
    }

    @Test
    void aFullSubscriberStopsTheReadingUntilItResumes() throws Exception {
        Subscription subscription = subscribe(OutboundPolicy.LOOPBACK, List.of(), TERMS);
        WebSocket socket = next(accepted);
        await().until(subscription::isConnected);
        listener.hasRoom = false;
        send(socket, "one");
        assertThat(next(listener.messages)).isEqualTo("one/3");
        send(socket, "two");
        socket.close();
        await().until(() -> !socket.isOpen());
        assertThat(listener.messages).isEmpty();

        listener.hasRoom = true;
        subscription.resume();
        assertThat(next(listener.messages)).isEqualTo("two/3");
    }
}

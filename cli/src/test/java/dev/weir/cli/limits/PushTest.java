package dev.weir.cli.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Client;
import dev.weir.cli.live.Listener;
import dev.weir.queryapi.http.Event;
import dev.weir.queryapi.http.HttpLimits;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Push;
import dev.weir.queryapi.http.Response;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Streams to clients that read, that do not, and that leave. */
class PushTest {
    private static final String SLOW = "slow_answer";
    private static final String[] HANDSHAKE = {
        "Connection: Upgrade",
        "Upgrade: websocket",
        "Sec-WebSocket-Version: 13",
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="
    };

    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final BlockingQueue<Push> opened = new LinkedBlockingQueue<>();

    private HttpServer serve(Duration clientTime) {
        HttpLimits limits = new HttpLimits(10, Client.PATIENCE, clientTime, Client.PATIENCE, Client.PATIENCE);
        return new HttpServer(
                "push",
                new InetSocketAddress("127.0.0.1", 0),
                1,
                request -> Response.pushed(opened::add),
                limits,
                registry);
    }

    private static CompletableFuture<Boolean> endOf(Push push) {
        CompletableFuture<Boolean> end = new CompletableFuture<>();
        push.onClose(() -> end.complete(true));
        return end;
    }

    private double cutOff() {
        return registry.get("weir.limit.refusals").tag("limit", SLOW).counter().count();
    }

    @ParameterizedTest
    @CsvSource({"false, 1, 1", "true, 600, 8"})
    void aClientThatStallsOrFallsFarBehindIsCutOff(boolean isWebSocket, int seconds, int megabytes) throws Exception {
        Event large = new Event("1", "{\"type\":\"large\",\"text\":\"" + "é".repeat(1 << 19) + "\"}");
        try (HttpServer server = serve(Duration.ofSeconds(seconds));
                Wire stalled = Wire.open("127.0.0.1", server.port())
                        .send(Wire.get("/", isWebSocket ? HANDSHAKE : new String[0]))) {
            assertThat(stalled.head().status()).isEqualTo(isWebSocket ? 101 : 200);
            Push slow = opened.take();
            IntStream.range(0, megabytes).forEach(i -> slow.send(large));
            assertThat(endOf(slow)).succeedsWithin(Client.PATIENCE);
            assertThat(cutOff()).isOne();
        }
    }

    @ParameterizedTest
    @EnumSource
    void largeEventsArriveWholeAndEitherSideCanEnd(Listener.Transport transport) throws Exception {
        String text = "🎧é".repeat(100_000);
        HttpServer server = serve(Client.PATIENCE);
        URI url = URI.create("http://127.0.0.1:" + server.port() + "/");
        try (server;
                Listener staying = Listener.open(transport, url)) {
            opened.take().send(new Event(null, "{\"type\":\"" + text + "\"}"));
            assertThat(staying.next().get("type").asText()).isEqualTo(text);

            Listener.open(transport, url).close();
            assertThat(endOf(opened.take())).succeedsWithin(Client.PATIENCE);

            server.close();
            assertThat(staying.next().get("type").asText()).isEqualTo("end");
            assertThat(cutOff()).isZero();
        }
    }
}

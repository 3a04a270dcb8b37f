package dev.weir.cli.live;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.http.Urls;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A client of a stream, as the manual describes one. It takes a message only when it is asked to. */
public final class Listener implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final JsonNode END = Json.parse("{\"type\":\"end\"}");

    /** Server-sent events, or a WebSocket. */
    public enum Transport {
        EVENTS,
        WEBSOCKET
    }

    private final BlockingQueue<JsonNode> arrived = new LinkedBlockingQueue<>();
    private final List<JsonNode> taken = new ArrayList<>();
    private final CompletableFuture<Runnable> hangUp = new CompletableFuture<>();
    private JsonNode copy;
    private String cursor;

    private Listener() {}

    /** The address at which the query of that address is subscribed to. */
    public static URI of(URI query) {
        return URI.create(query.toString().replaceFirst("/xrpc/", "/subscribe/"));
    }

    /** Names and values of headers take turns. */
    public static Listener open(Transport transport, URI url, String... headers) {
        return new Listener().connect(transport, url, List.of(headers));
    }

    /** Drops the connection with whatever is on its way, and goes on elsewhere from the last message that was taken. */
    public Listener resume(Transport transport, URI url, String... headers) {
        close();
        Listener next = new Listener();
        next.copy = copy;
        next.cursor = cursor;
        next.taken.addAll(taken);
        return transport == Transport.WEBSOCKET
                ? next.connect(transport, Urls.withParameter(url, "since", cursor), List.of(headers))
                : next.connect(
                        transport,
                        url,
                        Stream.concat(Stream.of(headers), Stream.of("Last-Event-ID", cursor))
                                .toList());
    }

    private Listener connect(Transport transport, URI url, List<String> headers) {
        WebSocket.Builder socket = HTTP.newWebSocketBuilder();
        HttpRequest.Builder request = HttpRequest.newBuilder(url);
        for (int i = 0; i < headers.size(); i += 2) {
            socket.header(headers.get(i), headers.get(i + 1));
            request.header(headers.get(i), headers.get(i + 1));
        }
        if (transport == Transport.WEBSOCKET) {
            hangUp.complete(socket.buildAsync(URI.create(url.toString().replaceFirst("http", "ws")), new Frames())
                    .join()::abort);
        } else {
            HttpResponse<Flow.Publisher<List<ByteBuffer>>> response = HTTP.sendAsync(
                            request.build(), HttpResponse.BodyHandlers.ofPublisher())
                    .join();
            assertThat(response.statusCode()).isEqualTo(200);
            assertThat(response.headers().firstValue("Content-Type")).contains("text/event-stream; charset=utf-8");
            response.body().subscribe(HttpResponse.BodySubscribers.fromLineSubscriber(new Lines()));
        }
        return this;
    }

    /** The next message but for heartbeats. Its type is {@code end} if the stream has ended. */
    public JsonNode next() {
        JsonNode message = assertDoesNotThrow(() -> arrived.poll(Client.PATIENCE.toSeconds(), TimeUnit.SECONDS));
        assertThat(message)
                .as("a message after %s", taken.isEmpty() ? "none" : taken.get(taken.size() - 1))
                .isNotNull();
        switch (message.get("type").asText()) {
            case "heartbeat" -> {
                return next();
            }
            case "snapshot" -> copy = message.get("answer").deepCopy();
            case "patch" -> {
                if (copy != null) { // it has none if it was opened with another's cursor
                    message.get("patch").forEach(this::apply);
                }
            }
            default -> {}
        }
        cursor = message.path("cursor").asText(cursor);
        taken.add(message);
        return message;
    }

    /** Takes up to so many of the messages that have come. */
    public void take(int most) {
        for (int i = 0; i < most && arrived.stream().anyMatch(message -> message.has("cursor")); i++) {
            next();
        }
    }

    private void apply(JsonNode operation) {
        JsonNode value = operation.path("value").deepCopy();
        switch (operation.get("op").asText()) {
            case "remove" -> remove(operation.get("path"));
            case "add" -> add(operation.get("path"), value);
            case "move" -> add(operation.get("path"), remove(operation.get("from")));
            case "replace" -> {
                remove(operation.get("path"));
                add(operation.get("path"), value);
            }
            default -> throw new AssertionError(operation);
        }
    }

    private JsonNode remove(JsonNode path) {
        JsonPointer pointer = JsonPointer.compile(path.asText());
        return requireNonNull(
                copy.at(pointer.head()) instanceof ArrayNode list
                        ? list.remove(pointer.last().getMatchingIndex())
                        : ((ObjectNode) copy).remove(pointer.getMatchingProperty()));
    }

    private void add(JsonNode path, JsonNode value) {
        JsonPointer pointer = JsonPointer.compile(path.asText());
        if (copy.at(pointer.head()) instanceof ArrayNode list) {
            assertThat(pointer.last().getMatchingIndex()).isBetween(0, list.size());
            list.insert(pointer.last().getMatchingIndex(), value);
        } else {
            ((ObjectNode) copy).set(pointer.getMatchingProperty(), value);
        }
    }

    /** Takes messages until its copy is what a query has answered. */
    public Listener reaches(HttpResponse<String> fresh) {
        JsonNode expected =
                fresh.body().contains("\"error\":\"NotFound\"") ? NullNode.instance : Json.parse(Client.ok(fresh));
        while (!expected.equals(copy)) {
            assertThat(next().get("type").asText())
                    .as("%s", taken.get(taken.size() - 1))
                    .isIn("snapshot", "patch");
        }
        return this;
    }

    public List<JsonNode> taken() {
        return taken;
    }

    @Override
    public void close() {
        hangUp.join().run();
    }

    private final class Frames implements WebSocket.Listener {
        private final StringBuilder text = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean isLast) {
            text.append(part);
            if (isLast) {
                arrived.add(Json.parse(text.toString()));
                text.setLength(0);
            }
            socket.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            arrived.add(END);
            return null;
        }
    }

    private final class Lines implements Flow.Subscriber<String> {
        private String id = "";

        @Override
        public void onSubscribe(Flow.Subscription lines) {
            hangUp.complete(lines::cancel);
            lines.request(Long.MAX_VALUE);
        }

        /** As in a browser, the cursor is the event's id. */
        @Override
        public void onNext(String line) {
            if (line.startsWith("id: ")) {
                id = line.substring("id: ".length());
            } else if (line.startsWith("data: ")) {
                ObjectNode message = (ObjectNode) Json.parse(line.substring("data: ".length()));
                arrived.add(message.has("cursor") ? message.put("cursor", id) : message);
            }
        }

        @Override
        public void onError(Throwable failure) {
            arrived.add(Json.parse("{\"type\":\"broken\"}"));
        }

        @Override
        public void onComplete() {
            arrived.add(END);
        }
    }
}

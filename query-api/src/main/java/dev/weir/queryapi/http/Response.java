package dev.weir.queryapi.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** An answer. */
public record Response(int status, Map<String, String> headers, Body body) {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
            .build();

    /** What follows the headers. */
    public sealed interface Body {}

    /** A body that is known in full. */
    public record Whole(Bytes bytes) implements Body {}

    /** A body that is sent as it is written. If the writer fails, the connection breaks, so no client takes it for whole. */
    public record Streamed(StreamWriter writer) implements Body {}

    /** A switch to WebSocket. The listener runs on an event loop, so it must hand the socket to a thread of its own. */
    public record Upgrade(Consumer<WebSocket> listener) implements Body {}

    /**
     * Events that go on: by WebSocket if the request asks for one, and otherwise as server-sent events. The listener runs on
     * an event loop, unless the client has left. An {@link HttpError} that it throws is the last event.
     */
    public record Pushed(Consumer<Push> listener) implements Body {}

    /** Part of a file, which is sent without a thread. The server closes the file, whatever becomes of the answer. */
    public record FilePart(FileChannel file, long start, long length) implements Body {
        /** For whoever gives it to no server. */
        public void close() {
            try {
                file.close();
            } catch (IOException e) {
                return; // it was only read, so nothing is lost
            }
        }
    }

    /** No answer yet. Once {@code ready} has ended, well or badly, a worker gets the answer from {@code rest}. */
    public record Deferred(CompletableFuture<?> ready, Supplier<Response> rest) implements Body {}

    /** Writes a streamed body. A write blocks while the client is behind. */
    @FunctionalInterface
    public interface StreamWriter {
        void write(OutputStream out) throws IOException;
    }

    /** Writes one JSON value. */
    @FunctionalInterface
    public interface JsonWriter {
        void write(JsonGenerator json) throws IOException;
    }

    public static Response json(int status, JsonWriter writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(8192);
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            writer.write(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return of(status, "application/json; charset=utf-8", Bytes.wrap(bytes.toByteArray()));
    }

    public static Response json(int status, Value value) {
        return json(status, json -> DataJson.write(value, json));
    }

    public static Response of(int status, String contentType, Bytes bytes) {
        return new Response(status, Map.of("Content-Type", contentType), new Whole(bytes));
    }

    public static Response noContent() {
        return new Response(204, Map.of(), new Whole(Bytes.wrap(new byte[0])));
    }

    public static Response streamed(String contentType, StreamWriter writer) {
        return new Response(200, Map.of("Content-Type", contentType), new Streamed(writer));
    }

    public static Response webSocket(Consumer<WebSocket> listener) {
        return new Response(101, Map.of(), new Upgrade(listener));
    }

    public static Response pushed(Consumer<Push> listener) {
        return new Response(
                200,
                Map.of(
                        "Content-Type",
                        "text/event-stream; charset=utf-8",
                        "Cache-Control",
                        "no-store",
                        "X-Accel-Buffering",
                        "no"),
                new Pushed(listener));
    }

    /** Waits without holding a worker. The stage must end by itself in a bounded time. */
    public static Response after(CompletableFuture<?> ready, Supplier<Response> rest) {
        return ready.isDone() ? rest.get() : new Response(0, Map.of(), new Deferred(ready, rest));
    }

    /** Turns what {@code work} throws into an answer, also if it throws only after it has been deferred. */
    public static Response recovering(Supplier<Response> work, Function<RuntimeException, Response> recovery) {
        Response response;
        try {
            response = work.get();
        } catch (RuntimeException e) {
            return recovery.apply(e);
        }
        return response.body() instanceof Deferred later
                ? deferred(later, () -> recovering(later.rest(), recovery))
                : response;
    }

    /** Changes the answer, once there is one. */
    public Response then(UnaryOperator<Response> change) {
        return body instanceof Deferred later
                ? deferred(later, () -> later.rest().get().then(change))
                : change.apply(this);
    }

    private static Response deferred(Deferred later, Supplier<Response> rest) {
        return new Response(0, Map.of(), new Deferred(later.ready(), rest));
    }

    /** Adds to the request headers that a cache must tell its copies apart by. */
    public Response varyingWith(String names) {
        return then(answer -> answer.withHeader(
                "Vary", answer.headers.containsKey("Vary") ? answer.headers.get("Vary") + ", " + names : names));
    }

    public Response withHeader(String name, String value) {
        if (body instanceof Deferred) {
            return then(answer -> answer.withHeader(name, value));
        }
        Map<String, String> more = new LinkedHashMap<>(headers);
        more.put(name, value);
        return new Response(status, more, body);
    }
}

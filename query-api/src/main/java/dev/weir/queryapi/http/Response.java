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
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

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
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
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

    public Response withHeader(String name, String value) {
        Map<String, String> more = new LinkedHashMap<>(headers);
        more.put(name, value);
        return new Response(status, more, body);
    }
}

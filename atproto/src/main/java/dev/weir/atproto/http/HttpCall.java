package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.repo.Spool;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request for {@link GuardedHttpClient#send}. It may be sent more than once. */
public record HttpCall(
        String method,
        URI url,
        Map<String, String> headers,
        @Nullable Body body) {
    /** What follows the headers. */
    public sealed interface Body {
        String contentType();

        long length() throws IOException;

        void writeTo(OutputStream out) throws IOException;
    }

    /** A body in memory. */
    public record InMemory(String contentType, Bytes bytes) implements Body {
        @Override
        public long length() {
            return bytes.length();
        }

        @Override
        public void writeTo(OutputStream out) throws IOException {
            out.write(bytes.toArray());
        }
    }

    /** A body that is read from a spool as it is sent. */
    public record Spooled(String contentType, Spool spool) implements Body {
        @Override
        public long length() {
            return spool.length();
        }

        @Override
        public void writeTo(OutputStream out) throws IOException {
            spool.copyTo(out);
        }
    }

    public HttpCall {
        headers = Map.copyOf(headers);
    }

    public static HttpCall get(URI url) {
        return new HttpCall("GET", url, Map.of(), null);
    }

    public static HttpCall post(URI url, @Nullable Body body) {
        return new HttpCall("POST", url, Map.of(), body);
    }

    public static Body json(String json) {
        return new InMemory("application/json", Bytes.wrap(json.getBytes(UTF_8)));
    }

    public static Body form(Map<String, String> fields) {
        return new InMemory(
                "application/x-www-form-urlencoded",
                Bytes.wrap(Urls.query(fields).getBytes(UTF_8)));
    }

    public HttpCall withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new HttpCall(method, url, more, body);
    }

    /** Leaves out what may be secret. */
    @Override
    public String toString() {
        return method + " " + url.getRawPath();
    }
}

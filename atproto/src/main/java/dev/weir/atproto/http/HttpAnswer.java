package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import okhttp3.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A whole answer, with any status but a redirect.
 *
 * @param dateHeader null if it has none, or it was not read
 */
public record HttpAnswer(int status, Bytes body, @Nullable String dateHeader) {
    private static final ObjectMapper JSON = new ObjectMapper();

    public HttpAnswer(int status, Bytes body) {
        this(status, body, null);
    }

    /** The host's time. */
    public Optional<Instant> date() {
        return Optional.ofNullable(dateHeader)
                .map(text -> new Headers.Builder()
                        .addUnsafeNonAscii("Date", text)
                        .build()
                        .getInstant("Date"));
    }

    public String text() {
        return new String(body.toArray(), UTF_8);
    }

    /** The body as JSON. A body that is something else, such as a proxy's error page, reads as having no fields. */
    public JsonNode json() {
        try {
            return JSON.readTree(body.toArray());
        } catch (IOException e) {
            return JSON.missingNode();
        }
    }
}

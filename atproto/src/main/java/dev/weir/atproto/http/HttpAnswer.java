package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/**
 * A whole answer, with any status but a redirect.
 *
 * @param date the host's time, if it was read from the answer
 */
public record HttpAnswer(int status, Bytes body, Optional<Instant> date) {
    private static final ObjectMapper JSON = new ObjectMapper();

    public HttpAnswer(int status, Bytes body) {
        this(status, body, Optional.empty());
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

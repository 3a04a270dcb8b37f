package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import java.io.IOException;

/** A whole answer, with any status but a redirect. */
public record HttpAnswer(int status, Bytes body) {
    private static final ObjectMapper JSON = new ObjectMapper();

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

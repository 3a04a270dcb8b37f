package dev.weir.atproto.http;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * An answer with its headers. It may be a redirect.
 *
 * @param headers by their names in lower case; the values of a repeated one are joined by commas
 */
public record HttpReply(HttpAnswer answer, Map<String, String> headers) {
    public int status() {
        return answer.status();
    }

    public JsonNode json() {
        return answer.json();
    }

    /** How long the host wants no further call; zero if it does not say. */
    public Duration waitAsked() {
        return RateLimits.waitAsked(status(), name -> header(name).orElse(null), Instant.now());
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name.toLowerCase(Locale.ROOT)));
    }
}

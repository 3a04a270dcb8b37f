package dev.weir.oauth.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Quoting;
import java.net.URI;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a token endpoint has given.
 *
 * @param subject only the server's claim
 * @param staleAt in milliseconds since 1970, a little before the access token expires
 */
public record Tokens(
        String subject,
        String scope,
        String access,
        @Nullable String refresh,
        long staleAt) {
    private static final long USUAL_LIFE_SECONDS = 300;
    private static final long MAX_LIFE_SECONDS = 3600;
    private static final long MAX_MARGIN_MILLIS = 30_000;
    private static final Pattern HEADER_SAFE = Pattern.compile("[!-~]+");

    /** An answer to a refresh may leave out the refresh token, which then stays as it was. */
    static Tokens parse(URI server, JsonNode json, @Nullable String earlierRefresh) throws OAuthException {
        String access = json.path("access_token").asText("");
        if (!HEADER_SAFE.matcher(access).matches()
                || !json.path("token_type").asText().equalsIgnoreCase("DPoP")) {
            throw OAuthException.unavailable(server, "gave no access token of the type DPoP");
        }
        String refresh = json.path("refresh_token").asText("");
        long life = 1000 * Math.max(0, Math.min(json.path("expires_in").asLong(USUAL_LIFE_SECONDS), MAX_LIFE_SECONDS));
        return new Tokens(
                json.path("sub").asText(),
                json.path("scope").asText(""),
                access,
                refresh.isEmpty() ? earlierRefresh : refresh,
                System.currentTimeMillis() + life - Math.min(life / 10, MAX_MARGIN_MILLIS));
    }

    public boolean isStale() {
        return System.currentTimeMillis() >= staleAt;
    }

    @Override
    public String toString() {
        return "tokens of " + Quoting.quote(subject);
    }
}

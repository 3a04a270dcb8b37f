package dev.weir.sandbox.consent;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.queryapi.http.Request;
import dev.weir.sandbox.memory.StoredMap;
import dev.weir.sandbox.oauth.ServerMetadata;
import java.time.Duration;
import java.time.InstantSource;
import java.util.stream.Stream;

/** Tells browsers apart by a cookie, and remembers which accounts each has signed in to in the last week. */
public record Browsers(StoredMap store, InstantSource clock) {
    private static final String COOKIE = "sandbox-browser=";
    private static final Duration MEMORY = Duration.ofDays(7);

    /** The cookie's value, or a new one. */
    static String identify(Request request) {
        return Stream.of(request.headers().getOrDefault("cookie", "").split("[;,]", -1))
                .map(String::strip)
                .filter(cookie -> cookie.startsWith(COOKIE))
                .map(cookie -> cookie.substring(COOKIE.length()))
                .filter(Randoms::isWellFormed)
                .findFirst()
                .orElseGet(Randoms::next);
    }

    /** A value for {@code Set-Cookie}. The path keeps it from apps on other ports of this host. */
    static String cookie(String browser) {
        return COOKIE + browser + "; Path=" + ServerMetadata.AUTHORIZE + "; Max-Age=" + MEMORY.toSeconds()
                + "; HttpOnly; SameSite=Lax";
    }

    void signIn(String browser, Did did) {
        store.put(
                Randoms.hash(browser + did),
                MapValue.builder().put("at", clock.millis()).build());
    }

    boolean isSignedIn(String browser, Did did) {
        return store.find(Randoms.hash(browser + did))
                .filter(entry -> clock.millis() - entry.integer("at") < MEMORY.toMillis())
                .isPresent();
    }
}

package dev.weir.oauth.site;

import dev.weir.atproto.tokens.Randoms;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.service.Origins;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Reads and writes the two cookies. A browser sends a host's cookies to all its ports, so their names have a tag, which
 * instances share exactly if they share their sessions.
 */
public record CookieJar(Site site, Origins origins, Supplier<String> tag) {
    private static final String STEM = "weir-";

    /** The secret that stands for a session. */
    public Optional<String> session(Request request) {
        return read(request, "");
    }

    /** The secret that ties unfinished sign-ins to the browser that began them. */
    public Optional<String> binding(Request request) {
        return read(request, "-signin");
    }

    /** A value for {@code Set-Cookie}. */
    public String setSession(String secret, Duration life, Request request, ReturnAddress page) {
        // On loopback, a front end at localhost is another site than Weir at 127.0.0.1. Only browsers care,
        // and only they send a Secure cookie to loopback.
        boolean isCrossSite = site.isSecure()
                ? origins.hasNamed()
                : page.leavesHostOf(site.originOf(request)) && request.headers().containsKey("sec-fetch-site");
        return write("", secret, life, isCrossSite);
    }

    public String clearSession(Request request) {
        boolean isCrossSite = "cross-site".equals(request.headers().get("sec-fetch-site"));
        return write("", "", Duration.ZERO, isCrossSite);
    }

    public String setBinding(String secret, Duration life) {
        return write("-signin", secret, life, false);
    }

    private Optional<String> read(Request request, String suffix) {
        String header = request.headers().getOrDefault("cookie", "");
        if (!header.contains(STEM)) {
            return Optional.empty();
        }
        String start = name(suffix) + "=";
        return Arrays.stream(header.split("[;,]", -1))
                .map(String::strip)
                .filter(cookie -> cookie.startsWith(start))
                .map(cookie -> cookie.substring(start.length()))
                .filter(Randoms::isWellFormed)
                .findFirst();
    }

    private String write(String suffix, String value, Duration life, boolean isCrossSite) {
        return name(suffix) + "=" + value + "; Path=/; Max-Age=" + life.toSeconds() + "; HttpOnly; SameSite="
                + (isCrossSite ? "None" : "Lax") + (isCrossSite || site.isSecure() ? "; Secure" : "");
    }

    /** The prefix keeps a neighbouring subdomain from planting one. */
    private String name(String suffix) {
        return (site.isSecure() ? "__Host-" : "") + STEM + tag.get() + suffix;
    }
}

package dev.weir.admin.access;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetAddress;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Stands before every route of the admin port. Any page that the operator visits can make the browser call loopback,
 * with the password that the browser remembers, so neither of those is enough.
 */
public final class AdminGuard implements Handler {
    private static final Set<String> PROBES = Set.of("/health", "/ready");
    private static final Set<String> OWN_SITE = Set.of("same-origin", "none");

    /** Hosts that no stranger's DNS can point here. Any port will do, since a tunnel has its own. */
    private static final Pattern UNREBINDABLE =
            Pattern.compile("(?i)(([a-z0-9.-]+\\.)?localhost\\.?|[0-9.]+|\\[[0-9a-f:.]+])(:\\d+)?");

    private final Handler routes;
    private final @Nullable AdminPassword password;
    private final Counter wrongHost;
    private final Counter wrongSite;
    private final Counter wrongPassword;
    private volatile boolean isDraining;

    /** Without a password, the port must listen on loopback only. */
    public AdminGuard(Handler routes, @Nullable AdminPassword password, MeterRegistry registry) {
        this.routes = routes;
        this.password = password;
        wrongHost = refusals("host", registry);
        wrongSite = refusals("origin", registry);
        wrongPassword = refusals("password", registry);
    }

    private static Counter refusals(String reason, MeterRegistry registry) {
        return Counter.builder("weir.admin.refusals")
                .description("Requests that the admin port turned away")
                .tag("reason", reason)
                .register(registry);
    }

    @Override
    public boolean streamsBody(String path) {
        return routes.streamsBody(path);
    }

    @Override
    public int maxBodyBytes() {
        return routes.maxBodyBytes();
    }

    /** Browsers say nothing of a plain GET's site to a plain HTTP host off loopback. These keep its answer from the page. */
    @Override
    public Map<String, String> commonHeaders() {
        return Map.of(
                "Cross-Origin-Resource-Policy", "same-origin", "X-Frame-Options", "DENY", "Cache-Control", "no-store");
    }

    @Override
    public boolean isInstant(Request request) {
        return request.path().equals("/health") || (isDraining && request.path().equals("/ready"));
    }

    /** From now on {@code /ready} answers 503. */
    public void drain() {
        isDraining = true;
    }

    @Override
    public Response handle(Request request) {
        if (isDraining && request.path().equals("/ready")) {
            throw HttpError.unavailable("Weir is stopping");
        }
        return routes.handle(request);
    }

    @Override
    public Map<String, String> admit(Request request, InetAddress peer) {
        Map<String, String> headers = request.headers();
        String host = headers.getOrDefault("host", "localhost"); // every browser sends one
        if (isFromAnotherSite(headers, host)) {
            wrongSite.increment();
            throw new HttpError(
                    403,
                    "Forbidden",
                    "Pages of other sites may not use the admin port. To open it, type its address into the browser.");
        }
        // With a password any name will do: a browser has none to send to a name that was rebound.
        if (password == null && !UNREBINDABLE.matcher(host).matches()) {
            wrongHost.increment();
            throw new HttpError(
                    403,
                    "Forbidden",
                    "The admin port does not answer to the name " + Quoting.quote(host)
                            + ". Call it as localhost or by its IP address, or start Weir with --admin-password.");
        }
        if (password != null
                && !PROBES.contains(request.path())
                && !password.isIn(headers.getOrDefault("authorization", ""))) {
            wrongPassword.increment();
            throw new HttpError(
                            401,
                            "AuthenticationRequired",
                            "The admin port needs its password, by HTTP Basic with the user " + AdminPassword.USER)
                    .withHeaders(Map.of("WWW-Authenticate", "Basic realm=\"Weir\", charset=\"UTF-8\""));
        }
        return Map.of();
    }

    private static boolean isFromAnotherSite(Map<String, String> headers, String host) {
        String origin = headers.get("origin");
        return !OWN_SITE.contains(headers.getOrDefault("sec-fetch-site", "none"))
                || (origin != null
                        && !origin.equalsIgnoreCase("http://" + host)
                        && !origin.equalsIgnoreCase("https://" + host));
    }
}

package dev.weir.queryapi.port;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.clients.RateLimit;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Limit;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.service.Origins;
import dev.weir.queryapi.xrpc.QueryRoute;
import dev.weir.storage.StorageException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each request to the first route that takes its path. Pages of any origin may read what a stranger may, and only
 * those of the {@link Origins} may do so with the viewer's cookie.
 */
public final class PublicPort implements Handler {
    private static final Logger LOG = LoggerFactory.getLogger(PublicPort.class);
    private static final Map<String, String> CORS = Map.of(
            "Access-Control-Allow-Origin",
            "*",
            "Access-Control-Expose-Headers",
            RateLimit.HEADERS
                    + ", Atproto-Repo-Rev, Weir-Pending-Rev, Atproto-Content-Labelers, Accept-Ranges, Content-Range, ETag");

    private final List<Route> routes;
    private final Origins origins;
    private final RateLimit rateLimit;
    private final Duration statementTime;
    private final Counter slowStatements;
    private final RequestMetrics metrics;
    private final AtomicBoolean isFailing = new AtomicBoolean();

    public PublicPort(
            List<Route> routes, Origins origins, RequestMetrics metrics, ApiLimits limits, MeterRegistry registry) {
        this.routes = List.copyOf(routes);
        this.origins = origins;
        statementTime = limits.statementTime();
        slowStatements = Limit.STATEMENT_TIME.counter(registry, ApiLimits.PORT);
        rateLimit = new RateLimit(
                limits.requestsPerMinute(), limits.proxies(), Limit.RATE.counter(registry, ApiLimits.PORT));
        this.metrics = metrics;
        routes.forEach(route -> metrics.expect(route.label()));
    }

    @Override
    public Map<String, String> commonHeaders() {
        return CORS;
    }

    /** A preflight is not counted: a browser would hide its refusal from the page. */
    @Override
    public Map<String, String> admit(Request request, InetAddress peer) {
        Map<String, String> headers = new HashMap<>();
        String origin = request.headers().getOrDefault("origin", "");
        if (origins.hasNamed()) {
            headers.put("Vary", "Origin");
        }
        if (origins.isNamed(origin)) {
            headers.put("Access-Control-Allow-Origin", origin);
            headers.put("Access-Control-Allow-Credentials", "true");
        }
        try {
            headers.putAll(isInstant(request) ? Map.of() : rateLimit.admit(request, peer));
        } catch (HttpError refusal) {
            throw refusal.withHeaders(headers);
        }
        return headers;
    }

    @Override
    public void noteRefusal(Request request, Response refusal) {
        metrics.countRefusal(request, labelOf(request), refusal);
    }

    @Override
    public boolean isInstant(Request request) {
        return request.method().equals("OPTIONS");
    }

    @Override
    public @Nullable Lane laneOf(Request request) {
        return routeOf(request.path()).map(Route::lane).orElse(null);
    }

    @Override
    public boolean streamsBody(String path) {
        return routeOf(path).filter(Route::streamsBody).isPresent();
    }

    @Override
    public Response handle(Request request) {
        return metrics.measure(
                request,
                labelOf(request),
                () -> Response.recovering(() -> route(request), failure -> explain(request, failure)));
    }

    private Optional<Route> routeOf(String path) {
        return routes.stream().filter(route -> route.takes(path)).findFirst();
    }

    private String labelOf(Request request) {
        return routeOf(request.path())
                .filter(route -> !isInstant(request))
                .map(Route::label)
                .orElse(RequestMetrics.OTHER);
    }

    private Response route(Request request) {
        if (isInstant(request)) {
            return Response.noContent()
                    .withHeader("Access-Control-Allow-Methods", "GET, HEAD, POST, OPTIONS")
                    // The wildcard does not cover Authorization, and older browsers take it for a name.
                    .withHeader(
                            "Access-Control-Allow-Headers",
                            request.headers().getOrDefault("access-control-request-headers", "*"))
                    .withHeader("Access-Control-Max-Age", "86400");
        }
        Route route = routeOf(request.path()).orElseThrow(() -> HttpError.noSuchRoute(request.path()));
        return route.handle(request).then(answer -> {
            if (route instanceof QueryRoute) { // others may answer without the database
                isFailing.set(false);
            }
            return answer;
        });
    }

    private Response explain(Request request, RuntimeException failure) {
        if (failure instanceof HttpError error) {
            return error.toResponse();
        }
        if (!(failure instanceof StorageException storage)) {
            throw failure;
        }
        if (!isFailing.getAndSet(true)) { // once for each outage, not for each request
            LOG.warn("Cannot answer {}: {}", Quoting.quote(request.path()), Supervisor.describe(failure));
        }
        if (storage.isCancellation()) {
            slowStatements.increment();
            return HttpError.unavailable("The query was stopped, because a statement may take "
                            + statementTime.toSeconds() + " s. Ask for less, or try again.")
                    .toResponse();
        }
        return HttpError.unavailable("The database did not answer. Try again.").toResponse();
    }
}

package dev.weir.queryapi.xrpc;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.clients.RateLimit;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Limit;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.StorageException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The public port. Everything on it is public data, so pages of any origin may read it. */
public final class PublicRoutes implements Handler {
    private static final Logger LOG = LoggerFactory.getLogger(PublicRoutes.class);
    static final String XRPC = "/xrpc/";

    private final Queries queries;
    private final LiveApps apps;
    private final RateLimit rateLimit;
    private final Duration statementTime;
    private final Counter slowStatements;
    private final RequestMetrics metrics;
    private final OpenApiRoute openApi = new OpenApiRoute();
    private final AtomicBoolean isFailing = new AtomicBoolean();

    public PublicRoutes(
            Queries queries, LiveApps apps, RequestMetrics metrics, ApiLimits limits, MeterRegistry registry) {
        this.queries = queries;
        this.apps = apps;
        statementTime = limits.statementTime();
        slowStatements = Limit.STATEMENT_TIME.counter(registry, ApiLimits.PORT);
        rateLimit = new RateLimit(
                limits.requestsPerMinute(), limits.proxies(), Limit.RATE.counter(registry, ApiLimits.PORT));
        this.metrics = metrics;
    }

    @Override
    public Map<String, String> commonHeaders() {
        return Map.of("Access-Control-Allow-Origin", "*", "Access-Control-Expose-Headers", RateLimit.HEADERS);
    }

    /** A preflight is not counted: a browser would hide its refusal from the page. */
    @Override
    public Map<String, String> admit(Request request, InetAddress peer) {
        return isInstant(request) ? Map.of() : rateLimit.admit(request, peer);
    }

    @Override
    public void noteRefusal(Request request, Response refusal) {
        metrics.countRefusal(request, refusal);
    }

    @Override
    public boolean isInstant(Request request) {
        return request.method().equals("OPTIONS");
    }

    @Override
    public Response handle(Request request) {
        return metrics.measure(request, () -> route(request));
    }

    private Response route(Request request) {
        if (request.method().equals("OPTIONS")) {
            return Response.noContent()
                    .withHeader("Access-Control-Allow-Methods", "GET, HEAD, OPTIONS")
                    // The wildcard does not cover Authorization, and older browsers take it for a name.
                    .withHeader(
                            "Access-Control-Allow-Headers",
                            request.headers().getOrDefault("access-control-request-headers", "*"))
                    .withHeader("Access-Control-Max-Age", "86400");
        }
        if (!List.of("/", OpenApiRoute.PATH).contains(request.path())
                && !request.path().startsWith(XRPC)) {
            throw HttpError.noSuchRoute(request.path());
        }
        LiveApps.Snapshot snapshot = apps.snapshot().orElseThrow(() -> HttpError.unavailable("Weir is starting"));
        if (!request.path().startsWith(XRPC)) {
            request.requireRead();
            return request.path().equals("/") ? index(snapshot) : openApi.answer(snapshot);
        }
        return query(request.path().substring(XRPC.length()), snapshot, request);
    }

    private static Response index(LiveApps.Snapshot snapshot) {
        List<Value.Text> queries =
                methods(snapshot).map(method -> new Value.Text(XRPC + method)).toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put("service", "weir")
                        .put("openapi", OpenApiRoute.PATH)
                        .put("queries", queries)
                        .build());
    }

    static Stream<String> methods(LiveApps.Snapshot snapshot) {
        return snapshot.servable().stream()
                .map(LiveApp::plan)
                .filter(plan -> !plan.namespace().isEmpty())
                .flatMap(plan -> plan.queries().keySet().stream().map(name -> plan.namespace() + '.' + name));
    }

    private Response query(String method, LiveApps.Snapshot snapshot, Request request) {
        int dot = method.lastIndexOf('.');
        String namespace = dot > 0 ? method.substring(0, dot) : method + '.';
        LiveApp app = snapshot.servable().stream()
                .filter(candidate -> candidate.plan().namespace().equals(namespace))
                .findFirst()
                .orElse(null);
        if (app == null
                && snapshot.live().stream().anyMatch(live -> live.namespace().equals(namespace))) {
            throw HttpError.unavailable("The tables of " + namespace + " are being rebuilt");
        }
        Query query = app == null ? null : app.plan().queries().get(method.substring(dot + 1));
        if (app == null || query == null) {
            String hint = Nsid.isValid(method)
                    ? Suggestions.hint(method, methods(snapshot).toList())
                    : "";
            throw new HttpError(501, "MethodNotImplemented", "There is no query " + Quoting.quote(method) + "." + hint);
        }
        request.requireRead();

        return answer(app, query, request, method);
    }

    private Response answer(LiveApp app, Query query, Request request, String method) {
        try {
            Response response = queries.answer(app, query, request, null);
            isFailing.set(false);
            return response;
        } catch (HttpError e) {
            return e.toResponse();
        } catch (StorageException e) {
            if (!isFailing.getAndSet(true)) { // once for each outage, not for each request
                LOG.warn("Cannot answer {}: {}", method, Supervisor.describe(e));
            }
            if (e.isCancellation()) {
                slowStatements.increment();
                return HttpError.unavailable("The query was stopped, because a statement may take "
                                + statementTime.toSeconds() + " s")
                        .toResponse();
            }
            return HttpError.unavailable("The database did not answer. Try again.")
                    .toResponse();
        }
    }
}

package dev.weir.queryapi.port;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.xrpc.QueryRoute;
import dev.weir.storage.metrics.Buckets;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Counts and times the public port's requests. A query has its series for as long as it is served, and nothing that a
 * client sends becomes a label. Times are not split by status, which would multiply their buckets.
 */
public final class RequestMetrics {
    static final String OTHER = "other";

    private final MeterRegistry registry;
    private final Map<String, Series> queries = new ConcurrentHashMap<>();
    private final Map<String, Series> routes = new ConcurrentHashMap<>();

    public RequestMetrics(MeterRegistry registry) {
        this.registry = registry;
        routes.put(QueryRoute.UNKNOWN, new Series(QueryRoute.UNKNOWN, List.of(429, 500, 501, 503)));
        routes.put(OTHER, new Series(OTHER, List.of(200, 204, 404, 405, 429, 500, 503)));
    }

    /** Makes a route's series, so that they are there before its first request. */
    void expect(String label) {
        routes.computeIfAbsent(label, name -> new Series(name, List.of(200, 400, 401, 403, 404, 429, 500, 502, 503)));
    }

    /** Makes the series of the queries that are new, and drops those of the ones that are gone. */
    public void follow(LiveApps.Snapshot snapshot) {
        Set<String> served = snapshot.methods().collect(toSet());
        served.forEach(method ->
                queries.computeIfAbsent(method, name -> new Series(name, List.of(200, 400, 401, 405, 429, 500, 503))));
        queries.forEach((method, series) -> {
            if (!served.contains(method)) {
                queries.remove(method);
                series.drop();
            }
        });
    }

    Response measure(Request request, String label, Supplier<Response> answer) {
        return measure(seriesOf(request, label), 0, answer);
    }

    /** The time for which an answer was deferred is no worker's, and is left out. */
    private static Response measure(Series series, long earlierNanos, Supplier<Response> answer) {
        long started = System.nanoTime() - earlierNanos;
        Response response;
        try {
            response = answer.get();
        } catch (RuntimeException e) {
            series.record(500, System.nanoTime() - started);
            throw e;
        }
        long nanos = System.nanoTime() - started;
        if (response.body() instanceof Response.Deferred later) {
            return Response.after(later.ready(), () -> measure(series, nanos, later.rest()));
        }
        series.record(response.status(), nanos);
        return response;
    }

    /** No worker had it, so it has no time. */
    void countRefusal(Request request, String label, Response refusal) {
        seriesOf(request, label).count(refusal.status());
    }

    private Series seriesOf(Request request, String label) {
        Series ofRoute = requireNonNull(routes.get(label));
        return label.equals(QueryRoute.UNKNOWN)
                ? queries.getOrDefault(request.path().substring(QueryRoute.XRPC.length()), ofRoute)
                : ofRoute;
    }

    private final class Series {
        private final String method;
        private final Timer duration;
        private final Map<Integer, Counter> counts = new ConcurrentHashMap<>();

        Series(String method, List<Integer> statuses) {
            this.method = method;
            duration = Timer.builder("weir.api.duration")
                    .description("The time that a worker took to answer a request")
                    .tag("method", method)
                    .serviceLevelObjectives(Buckets.WORK.bounds())
                    .register(registry);
            statuses.forEach(status -> counts.put(status, newCounter(status)));
        }

        private Counter newCounter(int status) {
            return Counter.builder("weir.api.requests")
                    .description("Requests answered")
                    .tags("method", method, "status", Integer.toString(status))
                    .register(registry);
        }

        void count(int status) {
            counts.computeIfAbsent(status, this::newCounter).increment();
        }

        void record(int status, long nanos) {
            count(status);
            duration.record(nanos, TimeUnit.NANOSECONDS);
        }

        void drop() {
            registry.remove(duration);
            counts.values().forEach(registry::remove);
        }
    }
}

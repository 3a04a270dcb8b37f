package dev.weir.queryapi.xrpc;

import static java.util.stream.Collectors.toSet;

import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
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
    private final MeterRegistry registry;
    private final Map<String, Series> queries = new ConcurrentHashMap<>();
    private final Series unknown;
    private final Series other;

    public RequestMetrics(MeterRegistry registry) {
        this.registry = registry;
        unknown = new Series("unknown", List.of(429, 500, 501, 503));
        other = new Series("other", List.of(200, 204, 404, 405, 429, 500, 503));
    }

    /** Makes the series of the queries that are new, and drops those of the ones that are gone. */
    public void follow(LiveApps.Snapshot snapshot) {
        Set<String> served = PublicRoutes.methods(snapshot).collect(toSet());
        served.forEach(method ->
                queries.computeIfAbsent(method, name -> new Series(name, List.of(200, 400, 401, 405, 429, 500, 503))));
        queries.forEach((method, series) -> {
            if (!served.contains(method)) {
                queries.remove(method);
                series.drop();
            }
        });
    }

    Response measure(Request request, Supplier<Response> answer) {
        long started = System.nanoTime();
        int status = 500;
        try {
            Response response = answer.get();
            status = response.status();
            return response;
        } catch (HttpError e) {
            Response refusal = e.toResponse();
            status = refusal.status();
            return refusal;
        } finally {
            seriesOf(request).record(status, System.nanoTime() - started);
        }
    }

    /** No worker had it, so it has no time. */
    void countRefusal(Request request, Response refusal) {
        seriesOf(request).count(refusal.status());
    }

    private Series seriesOf(Request request) {
        return request.path().startsWith(PublicRoutes.XRPC) && !request.method().equals("OPTIONS")
                ? queries.getOrDefault(request.path().substring(PublicRoutes.XRPC.length()), unknown)
                : other;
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

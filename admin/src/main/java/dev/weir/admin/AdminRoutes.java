package dev.weir.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.admin.records.RecordStream;
import dev.weir.admin.status.StatusProbe;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.StorageException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.LinkedHashMap;
import java.util.Map;

/** The routes of the admin port. */
public final class AdminRoutes implements Handler {
    private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

    private final StatusProbe probe;
    private final RecordStream records;
    private final PrometheusMeterRegistry metrics;
    private final Map<String, Handler> routes = new LinkedHashMap<>();

    public AdminRoutes(StatusProbe probe, RecordStream records, PrometheusMeterRegistry metrics) {
        this.probe = probe;
        this.records = records;
        this.metrics = metrics;
        routes.put("/status", request -> status());
        routes.put("/records", this::records);
        routes.put("/metrics", request -> metrics());
        routes.put("/health", request -> affirm("alive"));
        routes.put("/ready", request -> ready());
    }

    @Override
    public Response handle(Request request) {
        Handler route = request.path().equals("/") ? any -> index() : routes.get(request.path());
        if (route == null) {
            throw HttpError.noSuchRoute(request.path());
        }
        request.requireRead();
        try {
            return route.handle(request);
        } catch (StorageException e) {
            throw HttpError.unavailable(Supervisor.describe(e));
        }
    }

    private Response index() {
        return Response.json(
                200,
                MapValue.builder()
                        .put(
                                "routes",
                                routes.keySet().stream().map(Value.Text::new).toList())
                        .build());
    }

    private Response status() {
        return Response.json(200, probe.measure().toValue());
    }

    private Response records(Request request) {
        request.allowOnly("collection", "did");
        RecordStream.Filter filter = new RecordStream.Filter(
                request.find("collection", text -> new Nsid(text.strip())).orElse(null),
                request.find("did", text -> new Did(text.strip())).orElse(null));
        probe.requireReady();
        return Response.streamed("application/jsonl; charset=utf-8", out -> records.write(filter, out));
    }

    private Response metrics() {
        return Response.of(200, PROMETHEUS_TEXT, Bytes.wrap(metrics.scrape().getBytes(UTF_8)));
    }

    private Response ready() {
        probe.requireReady();
        return affirm("ready");
    }

    private static Response affirm(String quality) {
        return Response.json(200, MapValue.builder().put(quality, true).build());
    }
}

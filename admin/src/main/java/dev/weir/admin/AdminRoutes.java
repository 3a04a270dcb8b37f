package dev.weir.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.admin.changes.ChangeFeeds;
import dev.weir.admin.console.Console;
import dev.weir.admin.jobs.JobRoutes;
import dev.weir.admin.moderation.TakedownsRoute;
import dev.weir.admin.quarantine.QuarantineRoute;
import dev.weir.admin.records.ImportRoutes;
import dev.weir.admin.records.RecordRoutes;
import dev.weir.admin.recovery.BackupRoutes;
import dev.weir.admin.status.StatusProbe;
import dev.weir.admin.why.Explainer;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.StorageException;
import dev.weir.storage.jobs.Jobs;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The routes of the admin port. */
public final class AdminRoutes implements Handler {
    private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

    private final StatusProbe probe;
    private final JobRoutes jobs;
    private final ImportRoutes imports;
    private final Console console;
    private final Map<String, Handler> reads = new LinkedHashMap<>();

    public AdminRoutes(
            StatusProbe probe,
            Supplier<Optional<MapValue>> demo,
            RecordRoutes records,
            JobRoutes jobs,
            ImportRoutes imports,
            Explainer explainer,
            BackupRoutes backups,
            ChangeFeeds changes,
            Console console,
            PrometheusMeterRegistry metrics) {
        this.probe = probe;
        this.jobs = jobs;
        this.imports = imports;
        this.console = console;
        reads.put(
                "/status",
                request -> Response.json(
                        200,
                        probe.measure().toValue().toBuilder()
                                .put("demo", demo.get().orElse(null))
                                .build()));
        reads.put("/records", records::list);
        reads.put(
                "/metrics",
                request -> Response.of(
                        200, PROMETHEUS_TEXT, Bytes.wrap(metrics.scrape().getBytes(UTF_8))));
        reads.put("/health", request -> affirm("alive", true));
        reads.put("/ready", request -> ready());
        reads.put(
                "/why",
                request -> Response.json(
                        200,
                        explainer
                                .explain(request.require("subject", AtUri::parseTyped))
                                .toValue()));
        reads.put("/takedowns", new TakedownsRoute(probe.database()));
        reads.put("/quarantine", new QuarantineRoute(probe.database(), probe.apps()));
        reads.put("/tail", records::tail);
        reads.put("/changes", changes);
        reads.put("/repo", records::repository);
        reads.putAll(backups.byPath());
        reads.put("/settled", request -> affirm("settled", probe.awaitIndexed()));
    }

    @Override
    public boolean streamsBody(String path) {
        return imports.streamsBody(path);
    }

    @Override
    public int maxBodyBytes() {
        return Jobs.PART_BYTES;
    }

    @Override
    public Response handle(Request request) {
        try {
            Handler read = asksForIndex(request) ? any -> index() : reads.get(request.path());
            if (read == null && console.takes(request.path())) {
                return console.handle(request);
            } else if (read == null) {
                return (imports.takes(request.path()) ? imports : jobs).handle(request);
            }
            request.requireRead();
            return read.handle(request);
        } catch (StorageException e) {
            throw HttpError.unavailable(Supervisor.describe(e));
        }
    }

    private static boolean asksForIndex(Request request) {
        return request.path().equals("/")
                && request.headers().getOrDefault("accept", "").startsWith("application/json");
    }

    private Response index() {
        return Response.json(
                200,
                MapValue.builder()
                        .put(
                                "routes",
                                reads.keySet().stream().map(Value.Text::new).toList())
                        .build());
    }

    private Response ready() {
        probe.requireReady();
        return affirm("ready", true);
    }

    private static Response affirm(String quality, boolean holds) {
        return Response.json(200, MapValue.builder().put(quality, holds).build());
    }
}

package dev.weir.admin.console;

import dev.weir.admin.console.charts.Sampler;
import dev.weir.admin.console.figures.AccountList;
import dev.weir.admin.console.figures.Census;
import dev.weir.admin.console.figures.Measured;
import dev.weir.admin.console.figures.Measurement;
import dev.weir.admin.console.figures.RefusalCount;
import dev.weir.admin.quarantine.QuarantineRoute;
import dev.weir.admin.quarantine.TableSummary;
import dev.weir.admin.status.Status;
import dev.weir.admin.status.StatusProbe;
import dev.weir.admin.why.Explainer;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.ingest.ledger.Refusals;
import dev.weir.pages.shell.Assets;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.http.html.Html;
import dev.weir.queryapi.http.html.Stylesheet;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The operator's pages. The port's guard stands before them, and keeps other sites from posting their form. */
public final class Console implements Route, AutoCloseable {
    /** After this, a page is sent with what has been measured so far. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(4);

    /** Counts can wait, but an old state would hide an outage. */
    private static final int COUNT_REST = 9;

    private static final int STATE_REST = 1;
    private static final int JOBS_SHOWN = 5;
    private static final int REFUSALS_SHOWN = 50;

    private final List<Route> assets = List.of(new Stylesheet(), new Assets());
    private final StatusProbe probe;
    private final Explainer explainer;
    private final Database writable;
    private final MeterRegistry metrics;
    private final Sampler sampler;
    private final Measurement<Status> status;
    private final Measurement<List<Job>> jobs;
    private final Measurement<Census> census;
    private final Measurement<List<RefusalCount>> refusals;
    private final Measurement<List<TableSummary>> quarantine;

    /** The probe's pool is the console's alone, so that its counting cannot keep {@code /ready} waiting. */
    public Console(StatusProbe probe, Explainer explainer, Database writable, MeterRegistry metrics) {
        this.probe = probe;
        this.explainer = explainer;
        this.writable = writable;
        this.metrics = metrics;
        Database database = probe.database();
        InstantSource clock = InstantSource.system();
        status = new Measurement<>("status", probe::measure, STATE_REST, clock);
        jobs = new Measurement<>(
                "jobs", () -> database.call(sql -> new Jobs(sql).latest(JOBS_SHOWN)), STATE_REST, clock);
        census = new Measurement<>("census", () -> database.call(Census::take), COUNT_REST, clock);
        refusals = new Measurement<>("refusals", () -> RefusalCount.all(probe.ingest()), COUNT_REST, clock);
        quarantine = new Measurement<>(
                "quarantine", new QuarantineRoute(database, probe.apps())::summaries, COUNT_REST, clock);
        sampler = new Sampler(metrics, probe.ingest());
    }

    @Override
    public boolean takes(String path) {
        return Place.at(path).isPresent() || assets.stream().anyMatch(route -> route.takes(path));
    }

    @Override
    public Response handle(Request request) {
        for (Route route : assets) {
            if (route.takes(request.path())) {
                return route.handle(request);
            }
        }
        Place place = Place.at(request.path()).orElseThrow(() -> HttpError.noSuchRoute(request.path()));
        if (place == Place.REPLAY) {
            request.requireMethod("POST");
        } else {
            request.requireRead();
        }
        try {
            return switch (place) {
                case OVERVIEW -> once(this::overview, status, jobs, census, refusals, quarantine);
                case ACCOUNTS -> accounts(request);
                case REFUSALS -> refusals(request);
                case QUARANTINE -> once(() -> Screen.show(place, quarantine.last()), quarantine);
                case WHY -> why(request.find("subject").orElse(""));
                case REPLAY -> replay(request.require("app", name -> name));
            };
        } catch (HttpError e) {
            return failure(e.toResponse().status(), place, "That did not work", e);
        } catch (StorageException e) {
            return failure(503, place, "PostgreSQL does not answer", e);
        }
    }

    private static Response failure(int code, Place place, String title, RuntimeException cause) {
        return Screen.show(code, place, "failure", Map.of("title", title, "cause", Supervisor.describe(cause)));
    }

    private static Response once(Supplier<Response> page, Measurement<?>... needed) {
        CompletableFuture<?>[] all = Stream.of(needed).map(Measurement::refresh).toArray(CompletableFuture[]::new);
        return Response.after(
                CompletableFuture.allOf(all).orTimeout(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS), page);
    }

    private Response overview() {
        Measured<Status> now = status.last();
        return Screen.show(
                Place.OVERVIEW,
                new Overview(
                        new Pipeline(now.value(), probe.roles(), isDown("weir.kafka.up"), isDown("weir.postgres.up")),
                        sampler.history(),
                        now,
                        jobs.last(),
                        census.last(),
                        refusals.last(),
                        quarantine.last()));
    }

    private boolean isDown(String gauge) {
        return metrics.find(gauge).gauges().stream().anyMatch(server -> server.value() == 0);
    }

    private Response accounts(Request request) {
        AccountList.Filter filter =
                choice(request, "show", AccountList.Filter.values()).orElse(AccountList.Filter.ALL);
        String search = request.find("search").orElse("").replace("\0", "");
        String after = request.find("after", Did::new).map(Did::value).orElse("");
        return Screen.show(Place.ACCOUNTS, probe.database().call(sql -> AccountList.read(sql, filter, search, after)));
    }

    private Response refusals(Request request) {
        Optional<RefusalReason> reason = choice(request, "reason", RefusalReason.values());
        List<RefusalReason> reasons = reason.map(List::of).orElse(List.of(RefusalReason.values()));
        List<Refusals.Kept> latest = probe.database().call(sql -> Refusals.latest(sql, reasons, REFUSALS_SHOWN));
        return once(
                () -> Screen.show(
                        200,
                        Place.REFUSALS,
                        "refusals",
                        Map.of(
                                "counts",
                                refusals.last(),
                                "latest",
                                latest,
                                "reason",
                                reason.map(Words::label).orElse(""))),
                refusals);
    }

    private static <E extends Enum<E>> Optional<E> choice(Request request, String parameter, E[] choices) {
        List<String> labels = Stream.of(choices).map(Words::label).toList();
        return request.find(parameter).map(typed -> {
            int index = labels.indexOf(typed.strip().toLowerCase(Locale.ROOT));
            if (index < 0) {
                throw HttpError.badParameter(parameter, "must be one of " + String.join(", ", labels));
            }
            return choices[index];
        });
    }

    /** A slip in the box is an ordinary answer of the page, which keeps what was typed. */
    private Response why(String typed) {
        if (typed.isBlank()) {
            return Screen.show(Place.WHY, new Inquiry("", null, ""));
        }
        AtUri subject;
        try {
            subject = Inquiry.subjectOf(typed);
        } catch (IllegalArgumentException e) {
            return Screen.show(Place.WHY, new Inquiry(typed, null, Supervisor.describe(e)));
        }
        return Screen.show(
                Place.WHY,
                subject.collection() != null && subject.rkey() == null
                        ? new Inquiry(typed, null, "That is a collection. Name one record in it, or the account")
                        : new Inquiry(typed, explainer.explain(subject), ""));
    }

    /** A second press follows the replay that the first began. */
    private Response replay(String app) {
        writable.run(sql -> {
            if (new Catalog(sql, writable.prefix())
                    .locked().current().stream()
                            .noneMatch(tables -> tables.app().equals(app))) {
                throw HttpError.invalidRequest("There is no app " + Quoting.quote(app) + " to replay");
            }
            MapValue asked = MapValue.builder().put("app", app).build();
            Jobs table = new Jobs(sql);
            if (table.open().stream()
                    .noneMatch(job ->
                            job.kind() == Job.Kind.REPLAY && job.request().equals(asked))) {
                table.add(Job.Kind.REPLAY, asked, Job.State.QUEUED);
            }
        });
        return Html.redirect(303, Place.OVERVIEW.path() + "#apps");
    }

    @Override
    public void close() {
        sampler.close();
    }
}

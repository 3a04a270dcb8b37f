package dev.weir.admin.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.admin.apps.AppJobs;
import dev.weir.admin.sql.SqlRoute;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.ingest.moderation.TakedownRequest;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.postgres.Database;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The routes that change something, or that run what they are sent. The database is one for writing. */
public record JobRoutes(Database database, DownloadLimits limits, SqlRoute statements) implements Handler {
    private static final Pattern JOB = Pattern.compile("/jobs/(\\d{1,18})(?:(/start)|/parts/(\\d{1,6}))?");
    private static final int DEFAULT_SAMPLE = 100;
    private static final int MAX_SAMPLE = 100_000;

    @Override
    public Response handle(Request request) {
        Matcher job = JOB.matcher(request.path());
        if (request.path().equals("/jobs")) {
            return add(request);
        } else if (request.path().equals("/reset-cursor")) {
            return resetCursor(request);
        } else if (request.path().equals("/sql")) {
            return statements.handle(request);
        } else if (!job.matches()) {
            throw HttpError.noSuchRoute(request.path());
        }
        return database.call(sql -> {
            Jobs jobs = new Jobs(sql);
            Job found =
                    jobs.find(Long.parseLong(job.group(1))).orElseThrow(() -> HttpError.noSuchRoute(request.path()));
            if (job.group(2) != null) {
                request.requireMethod("POST");
                jobs.endUpload(found.id());
            } else if (job.group(3) != null) {
                storePart(jobs, found, Integer.parseInt(job.group(3)), request);
            } else {
                request.requireRead();
                return describe(
                        found,
                        jobs.lines(
                                found.id(),
                                request.find("after", Long::parseLong).orElse(0L)));
            }
            return Response.noContent();
        });
    }

    private Response add(Request request) {
        request.requireMethod("POST");
        try {
            MapValue asked = DataJson.parseMap(new String(request.body().toArray(), UTF_8));
            Job.Kind kind = Job.Kind.ofLabel(asked.text("kind"))
                    .orElseThrow(() -> new DataException("there is no such kind of job"));
            MapValue checked = check(kind, asked);
            long id = database.call(sql -> new Jobs(sql)
                    .add(kind, checked, checked.get("bytes") != null ? Job.State.UPLOADING : Job.State.QUEUED));
            return Response.json(200, MapValue.builder().put("id", id).build());
        } catch (DataException | SyntaxException | DownloadLimits.TooLargeException e) {
            throw HttpError.invalidRequest("Refused: " + e.getMessage() + ".");
        }
    }

    /** The request as its job reads it, with every field there. */
    private MapValue check(Job.Kind kind, MapValue asked) throws DownloadLimits.TooLargeException {
        MapValue.Builder checked = MapValue.builder();
        if (kind == Job.Kind.REPLAY || kind == Job.Kind.REMOVE) {
            return checked.put("app", asked.text("app")).build();
        } else if (kind == Job.Kind.APPLY) {
            if (!asked.text("app").matches("[a-z0-9_]{1,63}")) {
                throw new DataException("an app's name has up to 63 of a-z, 0-9 and _");
            } else if (asked.integer("bytes") > AppJobs.MAX_APP_BYTES) {
                throw new DataException("an app's files may have " + (AppJobs.MAX_APP_BYTES >> 20) + " MiB together");
            }
            return checked.put("app", asked.text("app"))
                    .put("bytes", asked.integer("bytes"))
                    .put("dryRun", new Value.Bool(true).equals(asked.get("dryRun")))
                    .build();
        } else if (kind == Job.Kind.TAKEDOWN) {
            return TakedownRequest.read(asked).toValue().build();
        } else if (kind == Job.Kind.IMPORT) {
            limits.checkSize(asked.integer("bytes"));
            return checked.put("bytes", asked.integer("bytes")).build();
        }
        List<Value> accounts = asked.find("accounts", Value.Array.class)
                .map(Value.Array::items)
                .orElse(List.of());
        long sample =
                asked.find("sample", Value.Int.class).map(Value.Int::value).orElse((long) DEFAULT_SAMPLE);
        return checked.put(
                        "accounts",
                        accounts.stream()
                                .map(account -> new Value.Text(
                                        AtIdentifier.parseTyped(account instanceof Value.Text text ? text.value() : "")
                                                .value()))
                                .toList())
                .put("repair", new Value.Bool(true).equals(asked.get("repair")))
                .put("all", new Value.Bool(true).equals(asked.get("all")))
                .put("sample", Math.max(1, Math.min(sample, MAX_SAMPLE)))
                .build();
    }

    private static void storePart(Jobs jobs, Job job, int number, Request request) {
        request.requireMethod("PUT");
        if (job.state() != Job.State.UPLOADING
                || (long) number * Jobs.PART_BYTES + request.body().length()
                        > job.request().integer("bytes")) {
            throw HttpError.invalidRequest("The job takes no such part");
        }
        jobs.storePart(job.id(), number, request.body());
    }

    /** The lines were read after the job, so if it has ended and there are none, none will come. */
    private static Response describe(Job job, List<Job.Line> lines) {
        return Response.json(
                200,
                MapValue.builder()
                        .put("state", job.state().label())
                        .put("done", job.done())
                        .put("total", job.total())
                        .put("summary", job.summary())
                        .put(
                                "lines",
                                lines.stream()
                                        .map(line -> line.content().toBuilder()
                                                .put("n", line.number())
                                                .build())
                                        .toList())
                        .build());
    }

    private Response resetCursor(Request request) {
        request.requireMethod("POST");
        long cursor = request.require("cursor", Long::parseLong);
        if (cursor < 0) {
            throw HttpError.badParameter("cursor", "must not be negative");
        }
        database.run(sql -> StreamPosition.reset(sql, cursor));
        return Response.json(200, MapValue.builder().put("cursor", cursor).build());
    }
}

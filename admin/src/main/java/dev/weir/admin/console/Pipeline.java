package dev.weir.admin.console;

import dev.weir.admin.console.charts.Series;
import dev.weir.admin.status.Status;
import dev.weir.atproto.data.MapValue;
import dev.weir.ingest.IngestStatus;
import dev.weir.pages.shell.Wording;
import dev.weir.storage.catalog.Generation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says in words how each step is doing. It claims nothing that it could not measure.
 *
 * @param status null if it could not be measured
 * @param roles those of this process
 */
public record Pipeline(@Nullable Status status, List<String> roles, boolean isKafkaDown, boolean isPostgresDown) {
    private static final String ELSEWHERE = "Runs in another process.";

    private record State(Tone tone, String words, String note) {
        static final State UNKNOWN = new State(Tone.PLAIN, "Unknown", "");

        Stage of(String name, Series... series) {
            return new Stage(name, tone, words, note, List.of(series));
        }
    }

    public List<Stage> stages() {
        return List.of(
                (status == null ? State.UNKNOWN : relay(status)).of("Firehose", Series.FRAMES, Series.CURSOR_AGE),
                (status == null ? State.UNKNOWN : ingest(status)).of("Ingest", Series.COMMITS, Series.REFUSALS),
                log().of("Log", Series.ENTRIES, Series.UNFINISHED),
                tables().of("Tables", Series.RECORDS, Series.LAG),
                api().of("API", Series.REQUESTS, Series.FAILURES));
    }

    private static State relay(Status status) {
        String cursor = status.cursor() == 0 ? "No frame yet." : "Cursor " + status.cursor();
        return status.stream().now().connected()
                ? new State(Tone.GOOD, "Connected", cursor)
                : new State(Tone.BAD, "Not connected", cursor);
    }

    private State ingest(Status measured) {
        String verified = Wording.count(measured.stream().verifiedCommits(), "commit") + " so far";
        return switch (measured.stream().now().phase()) {
            case RUNNING -> new State(Tone.GOOD, "Verifying", roles.contains("ingest") ? verified : ELSEWHERE);
            case STANDBY -> new State(Tone.GOOD, "Standing by", ELSEWHERE);
            case STARTING -> new State(Tone.BUSY, "Starting", ELSEWHERE);
            case ABSENT -> new State(Tone.BAD, "Not running", "No process has this role.");
        };
    }

    private State log() {
        if (status != null) {
            return new State(Tone.GOOD, "Kafka answers", "");
        }
        return isKafkaDown ? new State(Tone.BAD, "Kafka is down", "") : State.UNKNOWN;
    }

    private State tables() {
        if (status == null) {
            return isPostgresDown ? new State(Tone.BAD, "PostgreSQL is down", "") : State.UNKNOWN;
        } else if (status.apps().isEmpty()) {
            return new State(Tone.PLAIN, "No apps", "");
        }
        int indexers =
                status.apps().stream().mapToInt(Status.App::indexers).max().orElse(0);
        if (indexers == 0) {
            return new State(Tone.BAD, "No indexer", "No process fills the tables.");
        }
        String share = indexers > 1 ? "One of " + indexers + " indexers." : "";
        return new State(Tone.GOOD, "Indexing", roles.contains("indexer") ? share : ELSEWHERE);
    }

    private State api() {
        if (!roles.contains("api")) {
            return new State(Tone.PLAIN, "Not in this process", "");
        }
        return status == null ? State.UNKNOWN : new State(Tone.GOOD, "Serving", "");
    }

    /** What an operator must see to. A stranger's failing PDS is not among that. */
    public List<String> problems() {
        if (status == null) {
            return List.of();
        }
        List<String> problems = new ArrayList<>();
        IngestStatus ingest = status.stream().now();
        if (!ingest.connected()) {
            problems.add("The relay is not connected" + cause(ingest.relayProblem()));
        }
        for (Status.App app : status.apps()) {
            String name = app.generation().app();
            if (app.isStale()) {
                problems.add("The tables of " + name + " may differ from the log, and must be rebuilt");
            } else if (app.indexers() == 0 && app.generation().state() == Generation.State.LIVE) {
                problems.add("No process indexes " + name + ". Start one with the role indexer");
            }
        }
        problems.addAll(status.warnings());
        problems.addAll(status.obstacles());
        status.backlog().labelers().stream()
                .filter(labeler -> labeler.problem() != null)
                .forEach(labeler ->
                        problems.add("The labeler " + labeler.did() + " is down" + cause(labeler.problem())));
        for (MapValue service : status.stratos()) {
            Stream.of("streamProblem", "fetchProblem")
                    .flatMap(field -> service.findText(field).stream())
                    .forEach(problem -> problems.add("The Stratos service " + service.text("did") + cause(problem)));
        }
        return problems.stream().distinct().map(Words::sentence).toList();
    }

    private static String cause(@Nullable String problem) {
        return problem == null ? "" : ": " + problem;
    }
}

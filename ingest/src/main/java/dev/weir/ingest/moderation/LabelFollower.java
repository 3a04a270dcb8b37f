package dev.weir.ingest.moderation;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one labeler into the log, on a thread of its own. Whatever the labeler does wrong is reported, and tried again. */
final class LabelFollower {
    private static final Logger LOG = LoggerFactory.getLogger(LabelFollower.class);
    private static final Duration GLANCE = Duration.ofMillis(250);
    private static final Duration FIRST_READING = Duration.ofSeconds(5);
    private static final Backoff RETRIES = new Backoff(Duration.ofMillis(500), Duration.ofSeconds(10));

    private record Report(
            LabelerTables.State state, @Nullable String problem) {}

    private final Did did;
    private final Database database;
    private final Labelers labelers;
    private final LabelWriter writer;
    private final LabelChecks checks;
    private final LabelStream stream;
    private final LabelQueries queries;
    private Report reported = new Report(LabelerTables.State.CONNECTING, null);
    private volatile @Nullable LabelPage page;
    private volatile int failures;
    private final long startedAt = System.nanoTime();
    private volatile boolean hasGoneQuiet;

    LabelFollower(
            LabelerTables.Standing start,
            Database database,
            Labelers labelers,
            LabelWriter writer,
            GuardedWebSockets sockets) {
        did = start.did();
        this.database = database;
        this.labelers = labelers;
        this.writer = writer;
        LabelerIdentity identity = new LabelerIdentity(did, labelers.services);
        checks = new LabelChecks(did, identity);
        stream = new LabelStream(sockets, identity, start.seq());
        queries = new LabelQueries(did, identity, labelers.http, start.queryCursor());
    }

    /**
     * Whether labels have come that are not yet in the log. Those that wait to be tried again do not count. A stream does
     * not say where its history ends, so for the first seconds it counts as busy until it pauses or fails.
     */
    boolean isBusy() {
        boolean isStarting = !hasGoneQuiet && System.nanoTime() - startedAt < FIRST_READING.toNanos();
        boolean isPaging = stream.isRefused() && queries.hasMore();
        return failures == 0 && (isStarting || isPaging || stream.hasWaiting() || page != null);
    }

    void run(StopSignal stop) throws InterruptedException {
        try (stream) {
            while (!stop.isRaised()) {
                try {
                    step();
                    failures = 0;
                    report(health());
                } catch (IOException e) {
                    report(new Report(LabelerTables.State.DOWN, e.getMessage()));
                    failures = Math.min(failures, Integer.MAX_VALUE - 1) + 1;
                    stop.pause(RETRIES.after(failures));
                }
            }
        } finally {
            labelers.noteDown(did, false);
        }
    }

    /** A page is kept until it is in the log, and only then does the stored cursor pass it. */
    private void step() throws IOException, InterruptedException {
        boolean hadAnswered = reported.state() != LabelerTables.State.CONNECTING;
        if (page == null) {
            page = stream.isRefused() && queries.untilDue().isZero() ? queries.next() : stream.next(GLANCE);
        }
        LabelPage taken = page;
        if (taken != null) {
            LabelChecks.Sorted sorted = checks.sort(taken.labels());
            writer.write(sorted.verified());
            database.run(sql -> new LabelerTables(sql).pass(did, taken, sorted.refused()));
            sorted.refused().forEach(refusal -> labelers.count(refusal.reason(), 1));
            page = null;
        } else if (hadAnswered) {
            hasGoneQuiet = true;
        }
    }

    private Report health() {
        if (stream.isConnected()) {
            return new Report(LabelerTables.State.STREAMING, null);
        } else if (stream.isRefused() && queries.isAnswering()) {
            return new Report(LabelerTables.State.POLLING, null);
        }
        String problem = stream.isRefused() ? problemOfBoth() : stream.problem();
        return new Report(problem == null ? LabelerTables.State.CONNECTING : LabelerTables.State.DOWN, problem);
    }

    /** Null until the second way has been tried. */
    private @Nullable String problemOfBoth() {
        String ofQueries = queries.problem();
        String ofStream = stream.problem();
        return ofQueries == null || ofStream == null || ofQueries.equals(ofStream)
                ? ofQueries
                : "subscribeLabels: " + ofStream + "; and " + ofQueries;
    }

    private void report(Report report) {
        if (!report.equals(reported)) {
            boolean isDown = report.state() == LabelerTables.State.DOWN;
            if (isDown && reported.state() != LabelerTables.State.DOWN) {
                LOG.warn("The labeler {} cannot be read, and is tried again: {}", did, report.problem());
            }
            labelers.noteDown(did, isDown);
            database.run(sql -> new LabelerTables(sql).report(did, report.state(), report.problem()));
            reported = report;
        }
    }
}

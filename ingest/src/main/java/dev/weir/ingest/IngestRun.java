package dev.weir.ingest;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.ingest.firehose.Firehose;
import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.pipeline.Committer;
import dev.weir.ingest.pipeline.Crew;
import dev.weir.ingest.pipeline.Intake;
import dev.weir.ingest.pipeline.LaneContext;
import dev.weir.ingest.pipeline.Progress;
import dev.weir.ingest.pipeline.Verifiers;
import dev.weir.ingest.rules.AccountRules;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogWriter;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One life of ingest, from taking the lock to the first failure. Nothing in it outlives that failure. */
final class IngestRun implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IngestRun.class);
    private static final Duration CHORE_INTERVAL = Duration.ofMillis(250);
    private static final Duration GLANCE = Duration.ofMillis(10);
    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(2);

    private final IngestSettings settings;
    private final Database database;
    private final Log log;
    private final Identities identities;
    private final IngestMetrics metrics;
    private final Crew crew = new Crew();
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private volatile Supplier<IngestStatus> status =
            () -> new IngestStatus(IngestStatus.Phase.STARTING, false, 0, null);

    IngestRun(IngestSettings settings, Database database, Log log, Identities identities, IngestMetrics metrics) {
        this.settings = settings;
        this.database = database;
        this.log = log;
        this.identities = identities;
        this.metrics = metrics;
    }

    IngestStatus status() {
        return status.get();
    }

    /** The order matters: only once the old writer is fenced does the log stop growing, and can the ledger be complete. */
    void runUntil(StopSignal stop) {
        if (!acquireLock(stop)) {
            return;
        }
        LogWriter writer = keep(log.takeOver());
        StreamPosition position = StreamPosition.takeOver(database, settings.relayName(), settings.firstCursor());
        Ledger ledger = new Ledger(database, log);
        crew.start("ledger", ledger::follow);
        List<Long> ends = log.endOffsets();
        while (!ledger.hasReached(ends)) {
            crew.throwIfFailed();
            if (!stop.pause(GLANCE)) {
                return;
            }
        }

        Progress progress = new Progress(position.cursor());
        Committer committer = new Committer(log, writer, progress, position, metrics);
        crew.start("committer", committer::run);
        AccountRules rules = new AccountRules(position.numbering(), settings.backfill() != Backfill.OFF);
        Verifiers verifiers = keep(new Verifiers(
                new LaneContext(rules, identities, ledger, committer, progress, metrics, settings.lookupLimit()),
                crew));
        Intake intake = new Intake(ledger.trackedAccounts(), verifiers, committer, progress, metrics);
        Chores chores = new Chores(database, intake, verifiers);
        chores.run();

        try (Firehose firehose = new Firehose(settings.relay(), settings.silenceLimit(), intake, metrics)) {
            progress.onRoom(firehose::resume);
            status = () -> new IngestStatus(
                    IngestStatus.Phase.RUNNING, firehose.isConnected(), progress.unfinished(), firehose.problem());
            while (stop.pause(CHORE_INTERVAL)) {
                crew.throwIfFailed();
                chores.run();
            }
        }
        progress.awaitIdle(DRAIN_LIMIT);
    }

    private boolean acquireLock(StopSignal stop) {
        SessionLock lock = keep(database.lock("ingest"));
        for (int attempts = 1; !lock.tryAcquire(); attempts++) {
            if (attempts == 4) { // the lock of a process that has just died is gone by now
                LOG.info("Another process is the ingest of this log. This one stands by.");
                status = () -> new IngestStatus(IngestStatus.Phase.STANDBY, false, 0, null);
            }
            if (!stop.pause(CHORE_INTERVAL)) {
                return false;
            }
        }
        status = () -> new IngestStatus(IngestStatus.Phase.STARTING, false, 0, null);
        crew.start("ingest-lock", ended -> {
            while (ended.pause(Duration.ofSeconds(1))) {
                lock.renew();
            }
        });
        return true;
    }

    private <T extends AutoCloseable> T keep(T resource) {
        resources.push(resource);
        return resource;
    }

    @Override
    public void close() {
        crew.close();
        for (AutoCloseable resource : resources) {
            try {
                resource.close();
            } catch (Exception e) {
                LOG.debug("Closing {} failed", resource, e);
            }
        }
    }
}

package dev.weir.ingest;

import dev.weir.atproto.concurrent.Crew;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.pds.Repositories;
import dev.weir.ingest.discovery.Lister;
import dev.weir.ingest.discovery.Sweeper;
import dev.weir.ingest.firehose.Firehose;
import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.jobs.AuditJob;
import dev.weir.ingest.jobs.BackfillJob;
import dev.weir.ingest.jobs.ImportJob;
import dev.weir.ingest.ledger.Bookmark;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.moderation.Labelers;
import dev.weir.ingest.moderation.Moderators;
import dev.weir.ingest.pipeline.Committer;
import dev.weir.ingest.pipeline.Intake;
import dev.weir.ingest.pipeline.LaneContext;
import dev.weir.ingest.pipeline.Progress;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.ingest.pipeline.Verifiers;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.ingest.resync.Downloads;
import dev.weir.ingest.resync.FetchScheduler;
import dev.weir.ingest.resync.Fetcher;
import dev.weir.ingest.resync.Hosts;
import dev.weir.ingest.rules.Policy;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogWriter;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One life of ingest, from taking the lock to the first failure. Nothing in it outlives that failure. */
final class IngestRun implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IngestRun.class);
    private static final Duration CHORE_INTERVAL = Duration.ofMillis(250);

    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(2);

    private final IngestSettings settings;
    private final Database database;
    private final Log log;
    private final Identities identities;
    private final Labelers labelers;
    private final Downloads downloads;
    private final IngestMetrics metrics;
    private final Crew crew = new Crew();
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private volatile Supplier<IngestStatus> status =
            () -> new IngestStatus(IngestStatus.Phase.STARTING, false, 0, null);

    IngestRun(
            IngestSettings settings,
            Database database,
            Log log,
            Identities identities,
            Labelers labelers,
            Downloads downloads,
            IngestMetrics metrics) {
        this.downloads = downloads;
        this.settings = settings;
        this.database = database;
        this.log = log;
        this.identities = identities;
        this.labelers = labelers;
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
        log.checkForLoss(database);
        LogWriter writer = keep(log.takeOver());
        Bookmark.recall(database, log);
        StreamPosition position = StreamPosition.takeOver(database, settings.relayName(), settings.firstCursor());
        // Only now, or an old writer could take the abort for its commit, and save a cursor past it.
        log.abortHangingTransactions();
        Ledger ledger = new Ledger(database, log);
        crew.start("ledger", ledger::follow);
        if (!ledger.awaitEnd(stop, crew::throwIfFailed)) {
            return;
        }
        database.run(
                sql -> Upkeep.setBackfill(sql, settings.history().backfill().toString()));

        Progress progress = new Progress(position.cursor());
        Interests interests = new Interests(database);
        Committer committer = new Committer(
                log, writer, ledger, progress, position, new Bookmark(database, position, interests), metrics);
        crew.start("committer", committer::run);
        LaneContext context = new LaneContext(
                new Policy(position.numbering(), settings.wantsHistory()),
                interests,
                identities,
                ledger,
                committer,
                progress,
                metrics,
                settings.timing().lookup(),
                settings.maxRecords(),
                Moderators.takenDownHosts(database));
        Verifiers verifiers = keep(new Verifiers(context, crew));
        Intake intake = new Intake(context, verifiers, cause -> {
            metrics.sawGap();
            position.noteGap(cause);
        });
        Chores chores = new Chores(database, verifiers, metrics);
        chores.run();
        Trackers trackers = new Trackers(verifiers, ledger, interests, crew.stop());
        startHistory(trackers, intake, progress);
        Moderators moderators = keep(new Moderators(database, labelers, context, trackers));
        moderators.start(crew);

        try (Firehose firehose =
                new Firehose(settings.relay(), settings.timing().silence(), intake, metrics)) {
            progress.onRoom(firehose::resume);
            status = () -> new IngestStatus(
                    IngestStatus.Phase.RUNNING,
                    firehose.isConnected(),
                    (moderators.isBusy() ? 1 : 0)
                            + progress.unfinished()
                            + (ledger.isAwaited() || position.hasUnsavedGap() ? 1 : 0),
                    Optional.ofNullable(firehose.problem()).orElseGet(intake::problem));
            while (stop.pause(CHORE_INTERVAL) && position.isHeld()) {
                crew.throwIfFailed();
                database.run(IngestReport.of(status(), metrics)::store);
                interests.refresh();
                chores.run();
            }
        }
        progress.awaitIdle(DRAIN_LIMIT);
    }

    private void startHistory(Trackers trackers, Intake intake, Progress progress) {
        Repositories repositories = identities.repositories();
        Fetcher fetcher = new Fetcher(
                trackers, repositories, new Hosts(database, repositories), downloads, settings.relay(), metrics);
        HostClient relay = new HostClient(repositories.http(), settings.relay(), repositories.limits());
        crew.start("fetches", new FetchScheduler(database, fetcher, progress::isBehind, metrics)::run);
        crew.start(
                "listings",
                new Lister(database, trackers, relay, settings.history().mayListEveryone(), intake::isFollowing)::run);
        crew.start(
                "sweeps",
                new Sweeper(
                        database,
                        trackers,
                        settings.wantsHistory(),
                        intake::isFollowing,
                        settings.timing().patrolStep())::run);
        crew.start(
                "jobs",
                new JobRunner(
                        database,
                        Map.of(
                                Job.Kind.BACKFILL, new BackfillJob(database, fetcher, intake::isFollowing),
                                Job.Kind.AUDIT, new AuditJob(database, fetcher),
                                Job.Kind.IMPORT, new ImportJob(fetcher)))::run);
    }

    private boolean acquireLock(StopSignal stop) {
        SessionLock lock = keep(database.lock(IngestReport.LOCK));
        for (int attempts = 1; !lock.tryAcquire(); attempts++) {
            if (attempts == 4) { // the lock of a process that has just died is gone by now
                LOG.info("Another process is the ingest of this log. This one stands by.");
                metrics.standingBy();
                status = () -> new IngestStatus(IngestStatus.Phase.STANDBY, false, 0, null);
            }
            if (!stop.pause(CHORE_INTERVAL)) {
                return false;
            }
        }
        status = () -> new IngestStatus(IngestStatus.Phase.STARTING, false, 0, null);
        metrics.takingOver();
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

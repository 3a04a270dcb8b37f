package dev.weir.ingest;

import dev.weir.ingest.ledger.HandleSchedule;
import dev.weir.ingest.ledger.Refusals;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.moderation.LabelerTables;
import dev.weir.ingest.pipeline.Verifiers;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.queue.Listings;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.List;

/** What ingest does by the clock instead of by the frame. */
final class Chores {
    private static final long TIDY_INTERVAL = Duration.ofHours(1).toNanos();
    private static final long COUNT_INTERVAL = Duration.ofSeconds(1).toNanos();
    private static final int MAX_HANDLES_AT_ONCE = 500;

    private final Database database;
    private final Verifiers verifiers;
    private final IngestMetrics metrics;
    private long nextTidy = System.nanoTime();
    private long nextCount = System.nanoTime();

    /** What an earlier run left waiting is tried at once: a restart is often the cure. */
    Chores(Database database, Verifiers verifiers, IngestMetrics metrics) {
        this.database = database;
        this.verifiers = verifiers;
        this.metrics = metrics;
        database.run(sql -> {
            HandleSchedule.resumeInterrupted(sql);
            FetchQueue.retryNow(sql, List.of());
            Listings.retryNow(sql);
        });
    }

    void run() {
        int room = MAX_HANDLES_AT_ONCE - verifiers.handleChecksWaiting();
        if (room > 0) {
            database.call(sql -> HandleSchedule.claimDue(sql, room)).forEach(verifiers::checkHandle);
        }
        long now = System.nanoTime();
        if (now - nextCount >= 0) {
            FetchQueue.Size queue = database.call(FetchQueue::size);
            metrics.queued(queue.due(), queue.waiting());
            nextCount = now + Math.max(COUNT_INTERVAL, 50 * (System.nanoTime() - now));
        }
        if (now - nextTidy >= 0) {
            database.run(sql -> {
                Refusals.forgetOld(sql);
                new LabelerTables(sql).forgetOldRefusals();
                FetchQueue.forgetOldPauses(sql);
                new Jobs(sql).forgetOld();
            });
            nextTidy = now + TIDY_INTERVAL;
        }
    }
}

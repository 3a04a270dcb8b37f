package dev.weir.ingest.pipeline;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.ledger.Bookmark;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.Refusal;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes outcomes to the log in transactions, and only then moves the stored cursor. A crash between the two makes the
 * relay send frames again, and the heads that were written with them then mark those as repeats.
 */
public final class Committer {
    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);

    /** A transaction costs as much as a hundred commits, so even a trickle shares them. */
    private static final long SHORTEST_BATCH = Duration.ofMillis(20).toNanos();

    private static final long LONGEST_BATCH = Duration.ofMillis(100).toNanos();
    private static final long LONGEST_LATE_BATCH = Duration.ofMillis(500).toNanos();
    private static final int BACKLOG_WORTH_WAITING_FOR = 100;
    private static final long TICK_INTERVAL = Duration.ofHours(1).toNanos();

    private static final long TICK_INTERVAL_WITHOUT_CURSOR =
            Duration.ofMinutes(1).toNanos();
    private static final long WARNING_INTERVAL = Duration.ofMinutes(1).toNanos();

    private final Log log;
    private final LogWriter writer;
    private final Ledger ledger;
    private final Progress progress;
    private final StreamPosition position;
    private final Bookmark bookmark;
    private final IngestMetrics metrics;

    /** Bounded by the tickets that {@link Progress} gives out. */
    private final BlockingQueue<Outcome> queue = new LinkedBlockingQueue<>();

    private OptionalLong savedCursor;
    private long nextWarning = System.nanoTime();

    public Committer(
            Log log,
            LogWriter writer,
            Ledger ledger,
            Progress progress,
            StreamPosition position,
            Bookmark bookmark,
            IngestMetrics metrics) {
        this.log = log;
        this.writer = writer;
        this.ledger = ledger;
        this.progress = progress;
        this.position = position;
        this.bookmark = bookmark;
        this.metrics = metrics;
        savedCursor = position.cursor();
        metrics.savedCursor(savedCursor.orElse(0));
        metrics.cursorAge().rewind();
    }

    /** Outcomes reach the log in the order in which they are given. */
    void submit(Outcome outcome) {
        queue.add(outcome);
    }

    /** For entries that no lane writes. The future is complete when they are in the log, all in one transaction. */
    public CompletableFuture<Boolean> append(List<LogEntry> entries) {
        Outcome outcome = new Outcome(progress.errand(), entries, null, 0, false);
        submit(outcome);
        return outcome.written;
    }

    public void run(StopSignal stop) throws InterruptedException {
        long lastBatch = System.nanoTime() - SHORTEST_BATCH;
        long nextTick = System.nanoTime();
        while (!stop.isRaised()) {
            List<Outcome> batch = gather(lastBatch, stop);
            lastBatch = batch.isEmpty() ? lastBatch : System.nanoTime();
            if (System.nanoTime() - nextTick >= 0 || bookmark.isOutdated()) {
                writer.tick(bookmark.take(savedCursor));
                nextTick = System.nanoTime() + (savedCursor.isPresent() ? TICK_INTERVAL : TICK_INTERVAL_WITHOUT_CURSOR);
            }
            commit(batch);
        }
        commit(List.of());
    }

    /** Returns as soon as it may when the stream is quiet, and waits for more while verifiers are behind. */
    private List<Outcome> gather(long lastBatch, StopSignal stop) throws InterruptedException {
        List<Outcome> batch = new ArrayList<>();
        Outcome first = queue.poll(LONGEST_BATCH, TimeUnit.NANOSECONDS);
        if (first != null) {
            batch.add(first);
            long deadline = System.nanoTime() + longestWaitOf(first);
            stop.pause(Duration.ofNanos(lastBatch + SHORTEST_BATCH - System.nanoTime()));
            while (queue.drainTo(batch) > 0
                    && progress.framesInFlight() - batch.size() > BACKLOG_WORTH_WAITING_FOR
                    && deadline - System.nanoTime() > 0) {
                stop.pause(Duration.ofNanos(SHORTEST_BATCH));
            }
        }
        return batch;
    }

    /** A frame that has had to queue loses little by a longer wait, and larger transactions are how to catch up. */
    private static long longestWaitOf(Outcome outcome) {
        long received = outcome.ticket.receivedMillis;
        long late = received == 0 ? 0 : TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis() - received);
        return Math.max(LONGEST_BATCH, Math.min(2 * late, LONGEST_LATE_BATCH));
    }

    private void commit(List<Outcome> batch) {
        if (savedCursor.isEmpty()) {
            save(List.of()); // or a failure of the very first transaction would leave nothing to go on from
        }
        write(batch);
        List<Refusal> refusals = batch.stream()
                .map(outcome -> outcome.refusal)
                .filter(Objects::nonNull)
                .toList();
        for (Refusal refusal : refusals) {
            metrics.refused(refusal.reason());
            LOG.debug("Refused {}", refusal);
            if (refusal.reason() == RefusalReason.LOOKUP_FAILED && System.nanoTime() - nextWarning >= 0) {
                LOG.warn(
                        "Commits cannot be verified, because DID look-ups fail: {}. Check --plc. Their accounts are marked for resync.",
                        refusal.detail());
                nextWarning = System.nanoTime() + WARNING_INTERVAL;
            }
        }
        metrics.leftOut(batch.stream().mapToInt(outcome -> outcome.leftOut).sum());
        progress.close(batch.stream().map(outcome -> outcome.ticket).toList());

        batch.forEach(outcome -> outcome.written.complete(true));
        save(refusals.stream().filter(Refusal::isWorthStoring).toList());
    }

    private void save(List<Refusal> toStore) {
        OptionalLong cursor = progress.cursor();
        if (!cursor.equals(savedCursor) || !toStore.isEmpty() || position.hasUnsavedGap()) {
            position.save(cursor, toStore);
            savedCursor = cursor;
            metrics.savedCursor(cursor.orElse(0));
        }
        metrics.cursorAge().saved(progress.oldestUnfinished());
    }

    private void write(List<Outcome> batch) {
        List<LogEntry> entries = new ArrayList<>();
        Map<Did, LogEntry> lastHeads = new LinkedHashMap<>();
        for (Outcome outcome : batch) {
            for (LogEntry entry : outcome.entries) {
                if (entry instanceof LogEntry.HeadEntry) {
                    lastHeads.put(entry.did(), entry);
                } else if (entry instanceof LogEntry.RecordEntry version) {
                    entries.add(version.receivedAt(outcome.ticket.receivedMillis));
                } else {
                    entries.add(entry);
                }
            }
        }
        entries.addAll(lastHeads.values()); // last, so that a reader which has passed a head has its records
        if (entries.isEmpty()) {
            return;
        }
        long started = System.nanoTime();
        long[] ends = writer.append(entries);
        metrics.wrote(entries.size(), System.nanoTime() - started);
        for (Outcome outcome : batch) {
            if (!outcome.entries.isEmpty()) {
                Did did = outcome.entries.get(0).did();
                outcome.writtenBefore.set(ends[log.partitionOf(did)]);
                if (outcome.changesQueue) {
                    ledger.hurryTo(did, outcome.writtenBefore.get());
                }
            }
        }
    }
}

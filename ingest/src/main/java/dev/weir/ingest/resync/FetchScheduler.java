package dev.weir.ingest.resync;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.rules.Reconciliation;
import dev.weir.storage.StorageException;
import dev.weir.storage.entries.Head;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works through the queue of fetches. Hosts take turns, so one with a million accounts delays no other. */
public final class FetchScheduler {
    /** For fetches and listings that fail. */
    public static final Backoff RETRIES = new Backoff(Duration.ofSeconds(3), Duration.ofHours(1));

    private static final Logger LOG = LoggerFactory.getLogger(FetchScheduler.class);
    private static final int MAX_RUNNING = 48;
    private static final int ENTRIES_AT_ONCE = 256;
    private static final Duration GLANCE = Duration.ofMillis(20);
    private static final Duration IDLE_LOOK = Duration.ofMillis(100);

    private final Database database;
    private final Fetcher fetcher;
    private final BooleanSupplier isStreamBehind;
    private final IngestMetrics metrics;
    private final FetchBudget budget = new FetchBudget();
    private final Set<Did> running = new HashSet<>();
    private final BlockingQueue<Ended> ended = new LinkedBlockingQueue<>();

    /** The host whose turn it is comes first. */
    private final Map<String, Deque<FetchQueue.Entry>> due = new LinkedHashMap<>();

    /** The failure is one that must end this run of ingest. */
    private record Ended(Did did, @Nullable Throwable failure) {}

    /** While {@code isStreamBehind}, no more than one fetch runs. */
    public FetchScheduler(Database database, Fetcher fetcher, BooleanSupplier isStreamBehind, IngestMetrics metrics) {
        this.database = database;
        this.fetcher = fetcher;
        this.isStreamBehind = isStreamBehind;
        this.metrics = metrics;
    }

    public void run(StopSignal stop) throws InterruptedException {
        ExecutorService workers = Executors.newCachedThreadPool(Threads.named("fetch"));
        try {
            long nextLook = System.nanoTime();
            while (!stop.isRaised()) {
                long now = System.nanoTime();
                if (now - nextLook >= 0) {
                    look();
                    // Looking takes at most a tenth of the time, however many hosts there are.
                    nextLook = now
                            + Math.max(
                                    (running.isEmpty() && due.isEmpty() ? IDLE_LOOK : GLANCE).toNanos(),
                                    10 * (System.nanoTime() - now));
                }
                dispatch(workers);
                for (Ended next = ended.poll(GLANCE.toMillis(), TimeUnit.MILLISECONDS);
                        next != null;
                        next = ended.poll()) {
                    running.remove(next.did());
                    if (next.failure() != null) {
                        throw new IllegalStateException(next.failure());
                    }
                }
            }
        } finally {
            workers.shutdownNow();
        }
    }

    private void look() {
        int perHost = Math.max(4, ENTRIES_AT_ONCE / Math.max(2, due.size()));
        List<FetchQueue.Entry> entries = database.call(sql -> FetchQueue.due(sql, perHost, running));
        due.values().forEach(Deque::clear);
        entries.forEach(entry ->
                due.computeIfAbsent(entry.host(), host -> new ArrayDeque<>()).add(entry));
        due.values().removeIf(Deque::isEmpty);
        fetcher.hosts().tidy();
    }

    private void dispatch(Executor workers) {
        int limit = isStreamBehind.getAsBoolean() ? 1 : MAX_RUNNING;
        for (boolean startedAny = true; startedAny; ) {
            startedAny = false;
            for (Map.Entry<String, Deque<FetchQueue.Entry>> host : List.copyOf(due.entrySet())) {
                if (running.size() < limit
                        && !host.getValue().isEmpty()
                        && fetcher.hosts().tryEnter(host.getKey())) {
                    FetchQueue.Entry entry = host.getValue().remove();
                    running.add(entry.did());
                    workers.execute(() -> work(entry));
                    due.put(host.getKey(), requireNonNull(due.remove(host.getKey())));
                    startedAny = true;
                }
            }
        }
    }

    private void work(FetchQueue.Entry entry) {
        Throwable failure = null;
        try {
            attempt(entry);
        } catch (Throwable e) {
            failure = e;
        } finally {
            fetcher.hosts().leave(entry.host());
            ended.add(new Ended(entry.did(), failure));
        }
    }

    private void attempt(FetchQueue.Entry entry) {
        Duration cooling = entry.reason() == Head.Resync.REQUESTED || entry.reason() == Head.Resync.DELETED
                ? Duration.ZERO
                : budget.waitFor(entry.did(), Instant.now());
        if (!cooling.isZero()) {
            database.run(
                    sql -> FetchQueue.postpone(sql, entry, cooling, "it has been fetched too often, and must wait"));
            return;
        }
        try {
            Fetcher.Result result = fetcher.attempt(entry);
            if (result instanceof Fetcher.Moved moved) {
                database.run(sql -> FetchQueue.locate(sql, entry.did(), moved.host()));
            } else if (result instanceof Fetcher.Done done) {
                fetcher.hosts().succeeded(entry.host());
                budget.spend(entry.did(), Instant.now());
                metrics.fetched(done.records());
            }
        } catch (Reconciliation.OvertakenException e) {
            budget.spend(entry.did(), Instant.now());
        } catch (FetchException e) {
            postpone(entry, e);
        } catch (StorageException e) {
            throw e;
        } catch (RuntimeException e) {
            // Whatever a stranger's host has set off, starting ingest again would only meet it again.
            LOG.error("Fetching {} failed unexpectedly", entry.did(), e);
            postpone(entry, new FetchException(Supervisor.describe(e)));
        }
    }

    private void postpone(FetchQueue.Entry entry, FetchException failure) {
        LOG.debug("Cannot fetch {}: {}", entry.did(), failure.getMessage());
        metrics.fetchFailed(failure.kind());
        fetcher.hosts().failed(entry.host(), failure, entry.attempts() == 0);
        database.run(sql -> FetchQueue.postpone(sql, entry, RETRIES.after(entry.attempts() + 1), failure.getMessage()));
    }
}

package dev.weir.indexer.generations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.indexer.tables.GenerationWriter;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.log.Batch;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogReader;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.log.StaleReaderException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps one generation up with its share of the log's partitions, whenever no other process is doing so. */
public final class Follower {
    private static final Duration LINGER = Duration.ofMillis(25);
    private static final Duration LOCK_INTERVAL = Duration.ofMillis(500);

    /** The same in every process, so that their shares and their locks agree. */
    private static final int SHARES = 2;

    private final Generation generation;
    private final GenerationWriter writer;
    private final Database database;
    private final Log log;
    private final FollowerMetrics metrics;

    public Follower(Generation generation, AppPlan plan, Database database, Log log, MeterRegistry registry) {
        this.generation = generation;
        this.database = database;
        this.log = log;
        writer = new GenerationWriter(generation.schema(), plan);
        metrics = new FollowerMetrics(registry, generation, plan, database);
    }

    /** Starts a thread for each share, so that one can validate while the other waits for the database. */
    public List<Supervisor> start() {
        return IntStream.range(0, Math.min(SHARES, log.partitions()))
                .mapToObj(share -> new Supervisor("Indexing " + generation.app(), stop -> run(share, stop)))
                .toList();
    }

    private void run(int share, StopSignal stop) {
        try (SessionLock lock = database.lock(generation.reader() + "-" + share)) {
            while (!lock.tryAcquire()) {
                if (!stop.pause(LOCK_INTERVAL)) {
                    return;
                }
            }
            if (!database.call(sql -> ReaderOffsets.isStale(sql, generation.reader()))) {
                follow(share, lock, stop);
            }
        } catch (StaleReaderException e) {
            return; // its successor is live already, or the indexer will see to one
        }
    }

    private void follow(int share, SessionLock lock, StopSignal stop) {
        try (LogReader reader = log.reader(generation.reader(), database, partition -> partition % SHARES == share)) {
            long renewed = System.nanoTime();
            while (!stop.isRaised()) {
                reader.read(LINGER).ifPresent(this::apply);
                if (System.nanoTime() - renewed > LOCK_INTERVAL.toNanos()) {
                    lock.renew();
                    renewed = System.nanoTime();
                }
            }
        }
    }

    private void apply(Batch batch) {
        metrics.measure(batch, () -> database.call(sql -> writer.apply(sql, batch)));
    }
}

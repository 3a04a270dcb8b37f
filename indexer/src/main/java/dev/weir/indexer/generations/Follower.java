package dev.weir.indexer.generations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.indexer.tables.ChangeRecorder;
import dev.weir.indexer.tables.GenerationWriter;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.log.Batch;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogReader;
import dev.weir.storage.log.OffsetsMovedException;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.log.StaleReaderException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps one generation up with some of the log's partitions. */
public final class Follower {
    private static final Duration LINGER = Duration.ofMillis(25);

    /** For the indexer that had a partition before to let go of it. */
    private static final Duration HANDOVER = Duration.ofMillis(200);

    private volatile Duration patience = Duration.ofSeconds(20);
    private volatile boolean isLive;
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

    /** Follows the partitions until the signal is raised, or the generation can go no further. */
    void run(IntPredicate partitions, StopSignal stop) {
        while (!stop.isRaised() && !database.call(sql -> ReaderOffsets.isStale(sql, generation.reader()))) {
            try (LogReader reader = log.reader(generation.reader(), database, partitions)) {
                while (!stop.isRaised()) {
                    reader.read(LINGER).ifPresent(this::apply);
                }
            } catch (StaleReaderException e) {
                return; // its successor is live already, or the indexer will see to one
            } catch (OffsetsMovedException e) {
                stop.pause(HANDOVER);
            }
        }
    }

    /** Tables that are being built keep no journal. They may go live before this batch commits, so it leaves a gap. */
    private @Nullable ChangeRecorder recorderOf(Sql sql, Batch batch) {
        ChangeJournal journal = new ChangeJournal(sql, generation.id());
        if (isLive || new Catalog(sql, database.prefix()).liveSince(generation).isPresent()) {
            isLive = true;
            return new ChangeRecorder(journal, batch, log::partitionOf);
        }
        journal.leaveGap(batch.moves().get(0).partition());
        return null;
    }

    /** An indexer that freezes in a batch loses its transaction, or it would keep its rows from the one that takes over. */
    private void apply(Batch batch) {
        Duration limit = patience;
        long started = System.nanoTime();
        try {
            metrics.measure(
                    batch,
                    () -> database.call(sql -> {
                        sql.execute("SET LOCAL idle_in_transaction_session_timeout = " + limit.toMillis());
                        return writer.apply(sql, batch, recorderOf(sql, batch));
                    }));
        } catch (StorageException e) {
            // A batch that is only slow must get through in the end.
            if (System.nanoTime() - started > limit.toNanos() && limit.toHours() == 0) {
                patience = limit.multipliedBy(2);
            }
            throw e;
        }
    }
}

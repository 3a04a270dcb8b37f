package dev.weir.indexer.generations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.indexer.tables.ChangeRecorder;
import dev.weir.indexer.tables.GenerationWriter;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.log.Arrears;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps one generation up with some of the log's partitions. */
public final class Follower {

    /** For the indexer that had a partition before to let go of it. */
    private static final Duration HANDOVER = Duration.ofMillis(200);

    private volatile Duration patience = Duration.ofSeconds(20);
    private volatile boolean isLive;
    private final Generation generation;
    private final GenerationWriter writer;
    private final Pace pace;
    private final Database database;
    private final Log log;
    private final FollowerMetrics metrics;

    public Follower(Generation generation, AppPlan plan, Database database, Log log, MeterRegistry registry) {
        this.generation = generation;
        this.database = database;
        this.log = log;
        pace = new Pace(plan.collectionsKept(), System::currentTimeMillis);
        writer = new GenerationWriter(generation.schema(), plan, log::partitionOf, GenerationWriter.SLICE_ROWS);
        metrics = new FollowerMetrics(registry, generation, plan, database);
    }

    /** Follows the partitions until the signal is raised, or the generation can go no further. */
    void run(IntPredicate partitions, StopSignal stop) {
        while (!stop.isRaised() && !database.call(sql -> ReaderOffsets.isStale(sql, generation.reader()))) {
            try (LogReader reader = log.reader(generation.reader(), database, partitions)) {
                boolean mayOwe = database.call(sql -> new Arrears(sql, generation.reader())
                                .next(IntStream.range(0, log.partitions())
                                        .filter(partitions)
                                        .boxed()
                                        .toList()))
                        .isPresent();
                while (!stop.isRaised()) {
                    mayOwe = mayOwe
                            ? apply(reader.readWithoutWaiting())
                            : reader.read(pace).map(this::apply).orElse(false);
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

    /**
     * An indexer that freezes in a batch loses its transaction, or it would keep its rows from the one that takes over.
     *
     * @return whether it may have more to do before the next entry comes
     */
    private boolean apply(Batch batch) {
        Duration limit = patience;
        long started = System.nanoTime();
        try {
            return metrics.measure(
                            batch,
                            () -> database.call(sql -> {
                                sql.execute("SET LOCAL idle_in_transaction_session_timeout = " + limit.toMillis());
                                return writer.apply(sql, batch, recorderOf(sql, batch));
                            }))
                    .mayOwe();
        } catch (StorageException e) {
            // A batch that is only slow must get through in the end.
            if (System.nanoTime() - started > limit.toNanos() && limit.toHours() == 0) {
                patience = limit.multipliedBy(2);
            }
            throw e;
        }
    }
}

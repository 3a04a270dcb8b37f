package dev.weir.indexer.generations;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.indexer.tables.GenerationWriter;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.metrics.Buckets;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** What a follower counts. The generations of one app share its series. */
public final class FollowerMetrics {
    private static final String RECORDS = "weir.indexer.records";
    private static final String BATCHES = "weir.indexer.batch";
    private static final String DELAY = "weir.socket.to.row";
    private static final long NOT_LIVE = Long.MAX_VALUE;

    private final Generation generation;
    private final Database database;
    private final Set<Nsid> collections;
    private final Counter indexed;
    private final Counter quarantined;
    private final Counter skipped;
    private final Counter deleted;
    private final Timer batches;
    private final Timer delay;
    private volatile long liveSinceMillis = NOT_LIVE;

    FollowerMetrics(MeterRegistry registry, Generation generation, AppPlan plan, Database database) {
        this.generation = generation;
        this.database = database;
        collections = plan.collectionsKept();
        indexed = records(registry, plan, "indexed");
        quarantined = records(registry, plan, "quarantined");
        skipped = records(registry, plan, "not_kept");
        deleted = records(registry, plan, "deleted");
        batches = Timer.builder(BATCHES)
                .description("Transactions that applied the log to an app's tables")
                .tag("app", plan.name())
                .serviceLevelObjectives(Buckets.WORK.bounds())
                .register(registry);
        delay = Timer.builder(DELAY)
                .description("From a frame's arrival until its record is committed to the live tables")
                .tag("app", plan.name())
                .serviceLevelObjectives(Buckets.DELAY.bounds())
                .register(registry);
    }

    private static Counter records(MeterRegistry registry, AppPlan plan, String outcome) {
        return Counter.builder(RECORDS)
                .description("Changes of records that were applied to an app's tables")
                .tags("app", plan.name(), "outcome", outcome)
                .register(registry);
    }

    /** Drops the series of every app that has none of these generations. */
    public static void keepOnly(MeterRegistry registry, List<Generation> current) {
        Set<String> apps = current.stream().map(Generation::app).collect(toSet());
        registry.getMeters().stream()
                .filter(meter ->
                        List.of(RECORDS, BATCHES, DELAY).contains(meter.getId().getName()))
                .filter(meter -> !apps.contains(meter.getId().getTag("app")))
                .forEach(registry::remove);
    }

    /** Runs the transaction that applies the batch. */
    GenerationWriter.Outcome measure(Batch batch, Supplier<GenerationWriter.Outcome> transaction) {
        long started = System.nanoTime();
        GenerationWriter.Outcome outcome = transaction.get();
        batches.record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
        recordDelays(batch);
        indexed.increment(outcome.indexed());
        quarantined.increment(outcome.quarantined());
        skipped.increment(outcome.skipped());
        deleted.increment(outcome.deleted());
        return outcome;
    }

    /** What came before these tables were served is being replayed, and what was fetched has no time of arrival. */
    private void recordDelays(Batch batch) {
        long now = System.currentTimeMillis();
        if (liveSinceMillis == NOT_LIVE) {
            database.call(sql -> new Catalog(sql, database.prefix()).liveSince(generation))
                    .map(Instant::toEpochMilli)
                    .ifPresent(since -> liveSinceMillis = since);
        }
        for (LogEntry entry : batch.entries()) {
            if (entry instanceof LogEntry.RecordEntry version
                    && version.receivedMillis() >= liveSinceMillis
                    && collections.contains(version.uri().path().collection())) {
                delay.record(Math.max(0, now - version.receivedMillis()), TimeUnit.MILLISECONDS);
            }
        }
    }
}

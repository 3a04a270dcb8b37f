package dev.weir.admin.survey;

import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.queue.Listings;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.entries.Head;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What is counted in the database: queues, quarantines and sizes. */
final class TableGauges implements Gauges {
    /** Counting stops here, so that it stays quick. */
    private static final int MAX_QUARANTINED = 1_000_000;

    private final Database database;
    private final Reading queued;
    private final Reading listings;
    private final Reading jobs;
    private final Reading lastGap;
    private final Reading quarantined;
    private final Reading size;

    TableGauges(MeterRegistry registry, Database database) {
        this.database = database;
        queued = new Reading(
                registry, "weir.resync.queue.by.reason", "Accounts in the queue of backfills and repairs", "reason");
        listings =
                new Reading(registry, "weir.backfill.listings", "Collections whose accounts the relay has yet to list");
        lastGap = new Reading(
                registry, "weir.last.gap.timestamp.seconds", "When events may last have been lost; 0 if never");
        jobs = new Reading(registry, "weir.jobs.open", "Jobs that have not ended");
        quarantined = new Reading(registry, "weir.quarantine.records", "Records that break an app's lexicons", "app");
        size = new Reading(registry, "weir.database.size.bytes", "The whole database on its disk");
    }

    @Override
    public void measure() {
        database.run(sql -> {
            Map<Head.Resync, Long> sizes = FetchQueue.sizeByReason(sql);
            for (Head.Resync reason : Head.Resync.values()) {
                queued.set(sizes.getOrDefault(reason, 0L).doubleValue(), reason.label());
            }
            listings.set(Listings.open(sql).size());
            jobs.set(new Jobs(sql).open().size());
            lastGap.set(Upkeep.lastGap(sql)
                    .map(gap -> (double) gap.time().getEpochSecond())
                    .orElse(0.0));
            countQuarantines(sql);
            size.set(number(sql, "SELECT pg_database_size(current_database())"));
        });
    }

    private void countQuarantines(Sql sql) {
        List<Generation> current = new Catalog(sql, database.prefix()).current();
        List<String> apps = current.stream().map(Generation::app).distinct().toList();
        for (String app : apps) {
            quarantined.set(
                    current.stream()
                            .filter(generation ->
                                    generation.app().equals(app) && generation.state() == Generation.State.LIVE)
                            .map(generation -> Layout.quote(generation.schema(), Layout.QUARANTINE))
                            .mapToDouble(table -> number(
                                    sql,
                                    "SELECT count(*) FROM (SELECT FROM " + table + " LIMIT " + MAX_QUARANTINED
                                            + ") kept"))
                            .sum(),
                    app);
        }
        quarantined.keepOnly(apps);
    }

    private static double number(Sql sql, String query) {
        return sql.list(query, row -> row.getDouble(1)).get(0);
    }

    @Override
    public void failed() {
        Stream.of(queued, listings, jobs, lastGap, quarantined, size).forEach(Reading::forget);
    }
}

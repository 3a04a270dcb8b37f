package dev.weir.admin.recovery;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.indexer.Indexer;
import dev.weir.indexer.tables.GenerationSchema;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Builds all that a backup leaves out from the restored log, so that the first start serves whole answers at once. */
public record Reindexing(Database database, Log log) {
    private static final Duration GLANCE = Duration.ofMillis(50);
    private static final Duration LONGEST_STALL = Duration.ofMinutes(2);

    /** Told how many offsets have been applied, of how many. It may throw to end the work. */
    @FunctionalInterface
    public interface Watcher {
        void see(long done, long total);
    }

    /** Returns those of people's own statements that failed. */
    public List<String> run(Manifest manifest, Watcher watcher) {
        database.run(this::layOutTables);
        database.run(sql -> sql.update("UPDATE accounts SET records = 0")); // the ledger counts them as it reads
        Supervisor ledger = new Supervisor("The ledger", new Ledger(database, log)::follow);
        Indexer indexer = new Indexer(database, log, new SimpleMeterRegistry());
        try (ledger;
                indexer) {
            await(watcher);
        }
        return OwnSql.apply(database, manifest.ownStatements());
    }

    /** This Weir may lay an app out otherwise than the one that wrote the backup. */
    private void layOutTables(Sql sql) {
        sql.update("DELETE FROM generations WHERE state = 'retired'");
        Catalog catalog = new Catalog(sql, database.prefix());
        for (Generation generation : catalog.current()) {
            AppPlan plan = AppCompiler.compile(new AppFiles(generation.app(), catalog.files(generation)));
            sql.update(
                    "UPDATE generations SET fingerprint = ?, has_views = false WHERE id = ?",
                    plan.fingerprint(),
                    generation.id());
            GenerationSchema.create(sql, generation.schema(), plan);
        }
    }

    private void await(Watcher watcher) {
        List<Long> ends = log.endOffsets();
        long total = database.call(this::readers).size() * ReaderOffsets.lag(List.of(), ends);
        long least = Long.MAX_VALUE;
        long moved = System.nanoTime();
        while (least > 0 || !database.call(sql -> new SqlViews(sql).pending()).isEmpty()) {
            long lag = database.call(this::readers).stream()
                    .mapToLong(offsets -> ReaderOffsets.lag(offsets, ends))
                    .sum();
            if (lag < least) {
                least = lag;
                moved = System.nanoTime();
            }
            watcher.see(total - lag, total);
            if (System.nanoTime() - moved > LONGEST_STALL.toNanos() || !new StopSignal().pause(GLANCE)) {
                throw new StorageException("The tables are not getting built. The warnings above say why.");
            }
        }
    }

    /** The offsets of each reader. */
    private List<List<Long>> readers(Sql sql) {
        return Stream.concat(
                        Stream.of(Ledger.offsets(sql)),
                        new Catalog(sql, database.prefix())
                                .current().stream().map(generation -> ReaderOffsets.offsets(sql, generation.reader())))
                .toList();
    }
}

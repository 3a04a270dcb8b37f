package dev.weir.admin.status;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.indexer.Indexer;
import dev.weir.ingest.IngestReport;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.service.Service;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import dev.weir.stratos.fetch.Report;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures an instance at the moment of asking, from any of its processes. The databases are for reading.
 *
 * @param served what this process answers queries from: a replica, or else {@code database} again
 * @param indexer null if this process does not have the role
 */
public record StatusProbe(
        Database database,
        Database served,
        Log log,
        IngestWatch ingest,
        @Nullable Indexer indexer,
        LiveApps apps,
        List<String> roles,
        Service service) {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

    /** The generations, and whether a change among the live ones has yet to be noticed, and what is in its way. */
    private record Indexing(List<Status.App> apps, boolean isSwitching, List<String> obstacles) {}

    /** The same probe on another pool of the primary. */
    public StatusProbe through(Database pool) {
        return new StatusProbe(
                pool,
                served.equals(database) ? pool : served,
                log,
                new IngestWatch(pool, ingest.own()),
                indexer,
                apps,
                roles,
                service);
    }

    /**
     * Follows the way that work takes: cursor, queues, the log's end, the indexers' offsets. Work passes back and forth
     * between the database's queues and ingest's own, so each is read twice, and none can slip behind the measuring.
     *
     * @throws HttpError if a role is not up
     * @throws StorageException if Kafka or PostgreSQL does not answer
     */
    public Status measure() {
        long cursor = database.call(StreamPosition::storedCursor).orElse(0);
        Backlog backlog = database.call(Backlog::read);
        IngestReport stream = ingest.now();
        if (indexer != null && !indexer.isUp()) {
            throw HttpError.unavailable("The indexer is starting");
        }
        if (backlog.isEmpty() && stream.now().unfinished() == 0) {
            backlog = database.call(Backlog::read);
            stream = ingest.now();
        }
        Indexing indexing = indexing(log.endOffsets());
        List<String> lockWaits = indexing.apps().stream().anyMatch(app -> app.lag() > 0)
                ? database.call(sql -> LockWaits.describe(sql, indexing.apps()))
                : List.of();
        return new Status(
                cursor,
                stream,
                backlog,
                indexing.apps(),
                indexing.isSwitching(),
                Stream.concat(lockWaits.stream(), indexing.obstacles().stream()).toList(),
                log.problems(),
                database.call(sql -> Report.describeAll(sql, apps.require().servable())),
                roles,
                service);
    }

    private Indexing indexing(List<Long> ends) {
        List<Generation> answering = live();
        Map<String, List<Long>> offsets = served.call(ReaderOffsets::all);
        return database.call(sql -> {
            Catalog catalog = new Catalog(sql, database.prefix());
            List<Generation> current = catalog.current();
            List<SqlViews.View> views = new SqlViews(sql).all();
            return new Indexing(
                    current.stream()
                            .map(generation -> new Status.App(
                                    generation,
                                    ReaderOffsets.lag(offsets.getOrDefault(generation.reader(), List.of()), ends),
                                    ReaderOffsets.isStale(sql, generation.reader()),
                                    SessionLock.holders(sql, database.prefix(), generation.reader()),
                                    views.stream()
                                            .filter(view -> view.app().equals(generation.app()))
                                            .map(SqlViews.View::schema)
                                            .findFirst()
                                            .orElse(null)))
                            .toList(),
                    !current.stream()
                                    .filter(generation -> generation.state() == Generation.State.LIVE)
                                    .toList()
                                    .equals(answering)
                            || !LiveApps.labelersIn(sql).equals(apps.labelers())
                            || !new SqlViews(sql).pending().isEmpty(),
                    Stream.concat(
                                    views.stream().map(SqlViews.View::problem).filter(Objects::nonNull),
                                    catalog.problems().stream())
                            .toList());
        });
    }

    /** Waits a few seconds for queries to reflect all that is in the log now, and says whether they do. */
    public boolean awaitIndexed() {
        List<Long> ends = log.endOffsets();
        long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
        do {
            Indexing indexing = indexing(ends);
            if (!indexing.isSwitching()
                    && indexing.apps().stream()
                            .allMatch(app -> app.lag() == 0 || app.generation().state() != Generation.State.LIVE)) {
                return true;
            }
        } while (System.nanoTime() - deadline < 0 && new StopSignal().pause(Duration.ofMillis(25)));
        return false;
    }

    /** Throws unless queries can be answered. They need neither Kafka nor the relay. */
    public void requireReady() {
        live();
        served.run(sql -> sql.execute("SELECT 1"));
    }

    private List<Generation> live() {
        return apps.snapshot()
                .orElseThrow(() -> HttpError.unavailable("The API is starting"))
                .live();
    }
}

package dev.weir.admin.status;

import dev.weir.indexer.Indexer;
import dev.weir.ingest.Ingest;
import dev.weir.ingest.IngestStatus;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import java.util.List;

/** Measures an instance at the moment of asking. The database is one for reading. */
public record StatusProbe(
        Database database, Log log, Ingest ingest, Indexer indexer, LiveApps apps, Status.Service service) {
    /**
     * Follows the way that a frame takes: cursor, queues, the log's end, the indexers' offsets. Work only moves forward,
     * so none can slip behind the measuring and be missed.
     *
     * @throws HttpError if a role is not up
     * @throws StorageException if Kafka or PostgreSQL does not answer
     */
    public Status measure() {
        long cursor = database.call(StreamPosition::storedCursor).orElse(0);
        IngestStatus queues = ingest.status();
        if (queues.phase() == IngestStatus.Phase.STARTING) {
            throw HttpError.unavailable("Ingest is starting"
                    + (ingest.lastFailure().isEmpty() ? "" : " again, after: " + ingest.lastFailure()));
        } else if (!indexer.isUp()) {
            throw HttpError.unavailable("The indexer is starting");
        }
        IngestMetrics counts = ingest.metrics();
        Status.Firehose stream =
                new Status.Firehose(queues, counts.framesReceived(), counts.commitsVerified(), counts.refusals());
        List<Long> ends = log.endOffsets();
        List<Generation> served = served();
        return database.call(sql -> {
            List<Generation> current = new Catalog(sql, database.prefix()).current();
            List<Generation> live = current.stream()
                    .filter(generation -> generation.state() == Generation.State.LIVE)
                    .toList();
            List<Status.App> progress = current.stream()
                    .map(generation -> new Status.App(
                            generation, ReaderOffsets.lag(ReaderOffsets.offsets(sql, generation.reader()), ends)))
                    .toList();
            return new Status(
                    cursor, stream, progress, !live.equals(served), Ledger.countMarkedForResync(sql), service);
        });
    }

    /** Throws unless queries can be answered. They need neither Kafka nor the relay. */
    public void requireReady() {
        served();
        database.run(sql -> sql.execute("SELECT 1"));
    }

    private List<Generation> served() {
        return apps.snapshot()
                .orElseThrow(() -> HttpError.unavailable("The API is starting"))
                .live();
    }
}

package dev.weir.admin.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.log.Linger;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogReader;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Semaphore;

/** Writes each record that enters the log from now on, as JSON Lines, until the client goes. */
record LogTail(Log log, RecordStream.Filter filter) {
    private static final int MAX_TAILS = 4;

    /** Each holds one of the port's threads. */
    private static final Semaphore PLACES = new Semaphore(MAX_TAILS);

    private static final long QUIET_NANOS = Duration.ofSeconds(1).toNanos();

    static void requireRoom() {
        if (PLACES.availablePermits() == 0) {
            throw HttpError.unavailable(MAX_TAILS + " clients are tailing the log already. Stop one first.");
        }
    }

    /** An empty line says that it has begun. More come in quiet times, since only a write can find that the client has gone. */
    void write(OutputStream out) throws IOException {
        if (!PLACES.tryAcquire()) {
            throw new IOException("too many tails");
        }
        try (LogReader reader = log.tail()) {
            for (long lastWrite = System.nanoTime() - QUIET_NANOS; ; out.flush()) {
                if (System.nanoTime() - lastWrite >= QUIET_NANOS) {
                    out.write('\n');
                    out.flush();
                    lastWrite = System.nanoTime();
                }
                for (LogEntry entry :
                        reader.read(Linger.NONE).map(Batch::entries).orElse(List.of())) {
                    if (entry instanceof LogEntry.RecordEntry record && filter.admits(record.uri())) {
                        out.write((DataJson.toText(describe(record)) + "\n").getBytes(UTF_8));
                        lastWrite = System.nanoTime();
                    }
                }
            }
        } finally {
            PLACES.release();
        }
    }

    private static MapValue describe(LogEntry.RecordEntry record) {
        Bytes block = record.block();
        MapValue.Builder line = MapValue.builder()
                .put("indexedAt", Datetimes.format(Instant.ofEpochMilli(record.enteredMillis())))
                .put("action", block == null ? "delete" : "put")
                .putText("uri", record.uri())
                .putText("rev", record.rev());
        try {
            return block == null
                    ? line.build()
                    : line.putText("cid", Cid.ofBlock(block))
                            .put("value", DataModel.decodeRecord(block))
                            .build();
        } catch (DataException e) {
            return line.put("problem", Supervisor.describe(e)).build();
        }
    }
}

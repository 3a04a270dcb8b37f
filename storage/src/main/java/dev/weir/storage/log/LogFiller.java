package dev.weir.storage.log;

import dev.weir.atproto.data.Bytes;
import dev.weir.storage.entries.LogEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** Fills a log that nothing reads yet, in large transactions. */
public final class LogFiller implements AutoCloseable {
    private static final int MAX_ENTRIES = 10_000;
    private static final int MAX_BYTES = 8 * 1024 * 1024;

    private final LogWriter writer;
    private final List<LogEntry> pending = new ArrayList<>();
    private final LongConsumer onProgress;
    private long pendingBytes;
    private long written;

    /** After each transaction, {@code onProgress} gets the number of entries so far. It may throw to end the work. */
    public LogFiller(Log log, LongConsumer onProgress) {
        this.onProgress = onProgress;
        writer = log.takeOver();
        log.abortHangingTransactions();
    }

    public void add(LogEntry entry) {
        pending.add(entry);
        if (entry instanceof LogEntry.RecordEntry record) {
            pendingBytes +=
                    Optional.ofNullable(record.block()).map(Bytes::length).orElse(0);
        }
        if (pending.size() >= MAX_ENTRIES || pendingBytes >= MAX_BYTES) {
            flush();
        }
    }

    /** Returns when readers can see all that was added. */
    public void flush() {
        if (!pending.isEmpty()) {
            writer.append(pending);
            written += pending.size();
            pending.clear();
            pendingBytes = 0;
            onProgress.accept(written);
        }
    }

    @Override
    public void close() {
        writer.close();
    }
}

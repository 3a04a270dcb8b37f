package dev.weir.indexer.generations;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Linger;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * How long an app's indexer gathers a batch. A prompt record is not kept waiting. One that is late already may become
 * as late again, so batches grow just when Weir is behind, and each counter and account is written less often.
 *
 * @param clock gives milliseconds since 1970
 */
record Pace(Set<Nsid> collections, LongSupplier clock) implements Linger {
    /** For the other partitions of the same transaction. */
    static final int OWN_MILLIS = 4;

    /** For other apps' records, and for what is said of accounts. */
    static final int OTHER_MILLIS = 100;

    static final int FETCHED_MILLIS = 300;
    private static final int PROMPT_MILLIS = 100;

    @Override
    public long millisFor(List<LogEntry> arrived) {
        long now = clock.getAsLong();
        long least = Long.MAX_VALUE;
        for (LogEntry entry : arrived) {
            if (entry instanceof LogEntry.RecordEntry record) {
                long allowed =
                        record.receivedMillis() == 0 ? FETCHED_MILLIS : (now - record.receivedMillis() - PROMPT_MILLIS);
                least = Math.min(
                        least,
                        Math.max(allowed, collections.contains(record.uri().collection()) ? OWN_MILLIS : OTHER_MILLIS));
            }
        }
        return least == Long.MAX_VALUE ? OTHER_MILLIS : least;
    }
}

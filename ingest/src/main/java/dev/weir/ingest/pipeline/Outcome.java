package dev.weir.ingest.pipeline;

import dev.weir.ingest.ledger.Refusal;
import dev.weir.storage.entries.LogEntry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What came of one piece of work: entries that go into the log together, and perhaps a refusal. */
final class Outcome {
    final Progress.Ticket ticket;
    final List<LogEntry> entries;
    final @Nullable Refusal refusal;

    /** How many records were not written, because the account is full. */
    final int leftOut;

    /** Whether the entries begin to track the account, or may put it into the queue of fetches or take it out. */
    final boolean changesQueue;

    /** An offset past the entries, once they are in the log. It is apart so that keeping it keeps no record alive. */
    final AtomicLong writtenBefore = new AtomicLong(Long.MAX_VALUE);

    final CompletableFuture<Boolean> written = new CompletableFuture<>();

    Outcome(
            Progress.Ticket ticket,
            List<LogEntry> entries,
            @Nullable Refusal refusal,
            int leftOut,
            boolean changesQueue) {
        this.leftOut = leftOut;
        this.ticket = ticket;
        this.entries = entries;
        this.refusal = refusal;
        this.changesQueue = changesQueue;
    }
}

package dev.weir.ingest.moderation;

import dev.weir.ingest.pipeline.Committer;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.storage.entries.LogEntry;
import java.util.List;

/** Writes entries that belong to no account's chain of commits. */
record Scribe(Committer committer, Trackers trackers) {
    /** Returns when they are in the log, in one transaction, and in the ledger. */
    void write(List<? extends LogEntry> entries) {
        if (!entries.isEmpty()) {
            trackers.await(committer.append(List.copyOf(entries)));
            trackers.awaitWholeLedger();
        }
    }
}

package dev.weir.storage.log;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import org.jspecify.annotations.Nullable;

/** One entry of the log. It replaces every earlier entry with the same key, and no other. */
public sealed interface LogEntry {
    /** The account, which chooses the partition: order holds within an account, never across accounts. */
    Did did();

    /**
     * A record as it was signed, valid or not.
     *
     * @param enteredMillis when this version entered the log, which is its {@code indexedAt} for ever
     * @param block null if the record was deleted
     * @param receivedMillis when its frame came off the socket; 0 if it was fetched or imported. Only for metrics
     */
    record RecordEntry(
            RecordUri uri,
            Tid rev,
            long enteredMillis,
            @Nullable Bytes block,
            long receivedMillis) implements LogEntry {
        public RecordEntry(RecordUri uri, Tid rev, long enteredMillis, @Nullable Bytes block) {
            this(uri, rev, enteredMillis, block, 0);
        }

        public RecordEntry receivedAt(long millis) {
            return new RecordEntry(uri, rev, enteredMillis, block, millis);
        }

        @Override
        public Did did() {
            return uri.did();
        }
    }

    /**
     * An account's head.
     *
     * @param head null if the account is no longer tracked
     */
    record HeadEntry(Did did, @Nullable Head head) implements LogEntry {}

    /** An account's status. One without such an entry is active. */
    record StatusEntry(Did did, AccountStatus status) implements LogEntry {}

    /** An account's handle. */
    record HandleEntry(Did did, HandleCheck check) implements LogEntry {}
}

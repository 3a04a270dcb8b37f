package dev.weir.storage.entries;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.Subject;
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

    /**
     * The host of an account's PDS, and whether the operator has taken that down.
     *
     * @param host null if the account is no longer tracked
     */
    record HostEntry(Did did, @Nullable String host, boolean isTakenDown) implements LogEntry {}

    /** The newest verified label or negation of one subject, source and value. */
    record LabelEntry(Label label, LabelEffect effect) implements LogEntry {
        @Override
        public Did did() {
            return label.subject().did();
        }
    }

    /**
     * The operator's takedown. That of a host hides nothing by itself: each of its accounts gets a {@link HostEntry}.
     *
     * @param takedown null if it is undone
     */
    record TakedownEntry(Takedown.Target target, @Nullable Takedown takedown) implements LogEntry {
        /** Stands in for an account, so that the takedowns of hosts have a partition. */
        private static final Did HOSTS = new Did("did:weir:hosts");

        @Override
        public Did did() {
            return target.subject().map(Subject::did).orElse(HOSTS);
        }
    }
}

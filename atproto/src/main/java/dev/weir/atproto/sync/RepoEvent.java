package dev.weir.atproto.sync;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frame about one account, decoded but not yet verified. */
public sealed interface RepoEvent {
    long seq();

    Did did();

    /**
     * A change to a repository, with the blocks that prove it.
     *
     * @param prevData the tree's root before the change; null in commits from before Sync v1.1
     */
    record Commit(
            long seq,
            Did did,
            Tid rev,
            Cid commit,
            @Nullable Cid prevData,
            Bytes blocks,
            List<RepoOp> ops) implements RepoEvent {
        public Commit {
            ops = List.copyOf(ops);
        }
    }

    /** A statement of a repository's whole state, with nothing but the signed commit. */
    record Sync(long seq, Did did, Tid rev, Bytes blocks) implements RepoEvent {}

    /** A hint that the account's DID document or handle may have changed. */
    record Identity(long seq, Did did) implements RepoEvent {}

    /** What the emitting host says about the account. It is not signed. */
    record Account(long seq, Did did, AccountStatus status) implements RepoEvent {}
}

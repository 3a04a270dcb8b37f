package dev.weir.atproto.sync;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.syntax.RepoPath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outcome of checking a frame against its own blocks. The signature is a separate step, since it needs a key. */
public sealed interface Proof {
    /**
     * If the commit's signature holds, then so does all of this.
     *
     * @param previousRoot the tree that these changes, and no others, turn into the commit's. Null where that cannot
     *     be shown: for a {@code #sync}, and for most commits from before Sync v1.1
     */
    record Sound(Commit commit, @Nullable Cid previousRoot, List<Change> changes) implements Proof {}

    /** The frame must not be applied. */
    record Refused(RefusalReason reason, String detail) implements Proof {}

    /**
     * A path's new content.
     *
     * @param record the block as signed, which may be anything at all; null if the path is now empty
     */
    record Change(RepoPath path, @Nullable Bytes record) {}
}

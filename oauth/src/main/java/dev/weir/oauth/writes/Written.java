package dev.weir.oauth.writes;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import org.jspecify.annotations.Nullable;

/**
 * What a write has left in the repository.
 *
 * @param cid null after a delete
 * @param commit one that has it
 * @param isChange false if it was so already
 */
record Written(RecordUri uri, @Nullable Cid cid, Commit commit, boolean isChange) {
    /** A state of the repository. */
    record Commit(Cid cid, Tid rev) {}

    MapValue toValue(boolean isIndexed) {
        return MapValue.builder()
                .putText("uri", uri)
                .putText("cid", cid)
                .putText("rev", commit.rev())
                .put(
                        "commit",
                        MapValue.builder()
                                .putText("cid", commit.cid())
                                .putText("rev", commit.rev())
                                .build())
                .put("status", isIndexed ? "indexed" : "pending")
                .put("changed", isChange)
                .build();
    }
}

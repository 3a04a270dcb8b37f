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
 * @param rev of a commit that has it; null while neither the PDS nor the tables have named one
 * @param commit that commit's CID, if the PDS has named it
 * @param isChange false if it was so already
 */
record Written(
        RecordUri uri,
        @Nullable Cid cid,
        @Nullable Tid rev,
        @Nullable Cid commit,
        boolean isChange) {
    Written at(Tid knownRev, @Nullable Cid knownCommit) {
        return new Written(uri, cid, knownRev, knownCommit, isChange);
    }

    MapValue toValue(boolean isIndexed) {
        return MapValue.builder()
                .putText("uri", uri)
                .putText("cid", cid)
                .putText("rev", rev)
                .put(
                        "commit",
                        commit == null
                                ? null
                                : MapValue.builder()
                                        .putText("cid", commit)
                                        .putText("rev", rev)
                                        .build())
                .put("status", isIndexed ? "indexed" : "pending")
                .put("changed", isChange)
                .build();
    }
}

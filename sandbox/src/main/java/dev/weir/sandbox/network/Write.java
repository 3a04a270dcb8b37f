package dev.weir.sandbox.network;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RepoPath;
import org.jspecify.annotations.Nullable;

/**
 * One change to a repository.
 *
 * @param block the record's bytes, which need not be valid; null to delete it
 */
public record Write(RepoPath path, @Nullable Bytes block) {
    /** Creates or replaces a record, and gives it its {@code $type}. */
    public static Write put(RepoPath path, MapValue record) {
        return new Write(
                path,
                DagCbor.encode(record.toBuilder()
                        .putText(MapValue.TYPE, path.collection())
                        .build()));
    }

    public static Write delete(RepoPath path) {
        return new Write(path, null);
    }
}

package dev.weir.atproto.sync;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RepoPath;
import org.jspecify.annotations.Nullable;

/**
 * One change that a commit says it made.
 *
 * @param cid the record afterwards; null for a delete
 * @param prev the record before; null for a create, and in commits from before Sync v1.1
 */
public record RepoOp(
        Action action,
        RepoPath path,
        @Nullable Cid cid,
        @Nullable Cid prev) {
    /** What happened to the path. */
    public enum Action {
        CREATE,
        UPDATE,
        DELETE;

        static Action parse(String text) {
            return switch (text) {
                case "create" -> CREATE;
                case "update" -> UPDATE;
                case "delete" -> DELETE;
                default -> throw new DataException(Quoting.quote(text) + " is not create, update or delete");
            };
        }
    }
}

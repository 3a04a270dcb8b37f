package dev.weir.storage.log;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Tid;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where an account's chain of commits stands. An account is tracked from its first head on.
 *
 * @param repo the newest verified commit; null until there is one
 * @param numbering which relay's numbers {@code seq} is one of
 * @param seq the last frame that was applied
 * @param resync why the log may lack some of the account's records; null if it has them all
 */
public record Head(
        @Nullable Repo repo,
        long numbering,
        long seq,
        @Nullable Resync resync) {
    public static final Head UNKNOWN = new Head(null, 0, 0, null);

    /** A revision, and the root of its tree. */
    public record Repo(Tid rev, Cid data) {}

    /** Why a repository must be fetched whole. The labels are stored. */
    public enum Resync {
        /** The account is older than its first frame, and its history is wanted. */
        HISTORY,
        /** A commit did not follow from the one before. */
        BROKEN_CHAIN,
        /** A commit could not be checked, and it may have been genuine. */
        UNVERIFIED,
        /** The account is back, and what it did while it was away was not followed. */
        REACTIVATED,
        /** The account is gone, and its records must go too. */
        DELETED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public static Resync ofLabel(String label) {
            return valueOf(label.toUpperCase(Locale.ROOT));
        }
    }

    public Head at(long newNumbering, long newSeq) {
        return new Head(repo, newNumbering, newSeq, resync);
    }

    public Head withRepo(Repo newRepo) {
        return new Head(newRepo, numbering, seq, resync);
    }

    public Head marked(Resync reason) {
        return new Head(repo, numbering, seq, reason);
    }
}

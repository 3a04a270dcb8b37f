package dev.weir.storage.entries;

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
 * @param resync why the log may differ from the account's repository; null if it follows it
 * @param coverage names the set of collections of which the log has the account's whole history; 0 for none
 * @param fetched the newest revision that came as a whole repository
 */
public record Head(
        @Nullable Repo repo,
        long numbering,
        long seq,
        @Nullable Resync resync,
        long coverage,
        @Nullable Tid fetched) {
    public static final Head UNKNOWN = new Head(null, 0, 0, null, 0, null);

    /** A revision, and the root of its tree. */
    public record Repo(Tid rev, Cid data) {}

    /** Why an account's PDS must be asked, from the weakest reason to the strongest. The labels are stored. */
    public enum Resync {
        /** Events may have been lost. The repository is fetched only if the PDS has a newer revision. */
        AUDIT,
        /** The relay lists the account, and nothing else is known of it. */
        LISTED,
        /** The account is older than its first frame, and its history is wanted. */
        HISTORY,
        /** A commit could not be checked, and it may have been genuine. */
        UNVERIFIED,
        /** A commit did not follow from the one before. */
        BROKEN_CHAIN,
        /** The operator has asked. */
        REQUESTED,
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
        return new Head(repo, newNumbering, newSeq, resync, coverage, fetched);
    }

    public Head withRepo(Repo newRepo) {
        return new Head(newRepo, numbering, seq, resync, coverage, fetched);
    }

    /** Keeps a stronger reason that it already has. */
    public Head marked(Resync reason) {
        return resync != null && resync.compareTo(reason) > 0 ? this : withMark(reason);
    }

    public Head withMark(@Nullable Resync reason) {
        return new Head(repo, numbering, seq, reason, coverage, fetched);
    }

    public Head withCoverage(long newCoverage) {
        return new Head(repo, numbering, seq, resync, newCoverage, fetched);
    }

    public Head withFetched(Tid rev) {
        return new Head(repo, numbering, seq, resync, coverage, rev);
    }
}

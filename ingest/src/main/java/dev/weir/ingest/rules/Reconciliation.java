package dev.weir.ingest.rules;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The decisions of one resync, while the account's commits go on being applied. Its steps are {@link #adopt}, any number
 * of {@link #write}s, and {@link #finish}. The mark stays in the log until the last, so a crash before it leads to another
 * resync. Only its tracker's thread may use it.
 */
public final class Reconciliation {
    private static final int MAX_TOUCHED = 100_000;

    private final AccountTracker tracker;
    private final Coverage coverage;
    private final AccountState asked;
    private final Map<RepoPath, Tid> touched = new HashMap<>();
    private @Nullable Tid lastBreak;
    private @Nullable Tid adopted;
    private boolean isDoubted;
    private boolean isOutdated;
    private boolean sawStatusFrame;

    /** The account has changed in a way that makes the work pointless. Its mark says whether more is needed. */
    public static final class OvertakenException extends RuntimeException {
        private OvertakenException() {
            super("the account changed too much meanwhile");
        }
    }

    Reconciliation(AccountTracker tracker, Coverage coverage) {
        this.tracker = tracker;
        this.coverage = coverage;
        asked = tracker.state();
    }

    /** The account when this began. Any thread may read it. */
    public AccountState asked() {
        return asked;
    }

    /** What was wanted when this began. Any thread may read it. */
    public Coverage coverage() {
        return coverage;
    }

    void noteTouched(RepoPath path, Tid rev) {
        touched.put(path, rev);
        if (touched.size() > MAX_TOUCHED) {
            abandon();
        }
    }

    void noteBreak(Tid rev) {
        lastBreak = rev;
    }

    void noteDoubt() {
        isDoubted = true;
    }

    /**
     * Call it before the last step. If the apps have come to want more meanwhile, this has passed over records that
     * nothing else will bring, so the mark stays and the account is fetched again.
     */
    public Reconciliation under(Coverage current) {
        isOutdated |= current.id() != coverage.id()
                || !coverage.wanted().collections().containsAll(current.wanted().collections());
        return this;
    }

    void noteStatusFrame() {
        sawStatusFrame = true;
    }

    /** Why a verified repository of this revision must not be used; null if it may be. Any thread may ask. */
    public @Nullable String objection(Tid rev, Instant now) {
        Head.Repo known = asked.repo();
        if (known != null && known.rev().isAfter(rev)) {
            return "the repository has rev " + rev + ", which is older than the " + known.rev()
                    + " that Weir has verified";
        }
        return AccountTracker.isFuture(rev, now) ? "the repository's rev " + rev + " is dated " + rev.instant() : null;
    }

    /**
     * Takes a repository to which there is no {@link #objection}. From here on the commits that it holds are refused, so
     * the log's records stand still, except where newer commits touch them.
     */
    public void adopt(Head.Repo repo) {
        requireOpen();
        adopted = repo.rev();
        Tid known = tracker.rev();
        Head head = known != null && known.isAfter(repo.rev())
                ? tracker.head()
                : tracker.head().withRepo(repo);
        // An audit would take the new revision for proof that the log is whole, so the mark must be a stronger one.
        tracker.putHead(head.withFetched(repo.rev()).marked(Head.Resync.HISTORY));
    }

    /** Whether a commit after that revision has changed the path. The log then knows better than the repository. */
    public boolean isTouchedAfter(RepoPath path, Tid rev) {
        Tid touchedAt = touched.get(path);
        return touchedAt != null && touchedAt.isAfter(rev);
    }

    /** Writes differences between the adopted repository and the log, or the deletes of a deleted account. */
    public void write(List<Proof.Change> changes, Instant now) {
        requireOpen();
        Tid rev = adopted != null ? adopted : requireNonNullElse(tracker.rev(), Tid.at(now));
        changes.stream()
                .filter(change -> !isTouchedAfter(change.path(), rev))
                .forEach(change -> tracker.putRecord(change, rev, now));
    }

    /**
     * Clears the mark, unless something has happened that the repository does not cover.
     *
     * @param isCurrent whether the repository came from the PDS just now. A file cannot vouch for what came after it
     */
    public void finish(boolean isCurrent) {
        requireOpen();
        Head head = tracker.head().withCoverage(adopted == null ? 0 : coverage.id());
        boolean brokeAgain = lastBreak != null && (adopted == null || lastBreak.isAfter(adopted));
        if (brokeAgain || isDoubted || isOutdated) {
            tracker.putHead(head);
        } else {
            boolean isFollowed = asked.mark() == null && (asked.head() != null || !tracker.wantsHistory());
            tracker.putHead(head.withMark(isCurrent || isFollowed ? null : Head.Resync.AUDIT));
        }
        abandon();
    }

    /** Ends an audit, and returns true, if the PDS has nothing newer than the log. Its rev is null if it is inactive. */
    public boolean confirm(@Nullable Tid pdsRev) {
        requireOpen();
        Tid known = tracker.rev();
        boolean isLevel =
                !tracker.state().status().active() || (pdsRev != null && known != null && !pdsRev.isAfter(known));
        if (!isLevel || tracker.head().resync() != Head.Resync.AUDIT) {
            return false;
        }
        if (!isDoubted) {
            tracker.putHead(tracker.head().withMark(null));
        }
        abandon();
        return true;
    }

    /**
     * What the account's current PDS says of it. A frame that came meanwhile may be newer, and so wins. The PDS can undo
     * a deactivation by itself. Any other status may be the relay's own, so the relay must agree.
     *
     * @return whether the status has changed, which ends this
     */
    public boolean takeStatus(AccountStatus status, boolean relayAgrees) {
        requireOpen();
        AccountStatus known = tracker.state().status();
        boolean isNews = status.active()
                ? !known.active() && (relayAgrees || known.equals(AccountStatus.DEACTIVATED))
                : known.active() || status.equals(AccountStatus.DELETED);
        if (isNews && !sawStatusFrame) {
            tracker.changeStatus(status);
        }
        return !tracker.isOpen(this);
    }

    /**
     * Stops tracking an account that only a listing has named, and returns true, unless it has been heard of since. If
     * more is wanted by now, the account stays in the queue instead.
     */
    public boolean forget() {
        requireOpen();
        if (!tracker.state()
                .equals(AccountState.untracked(asked.did())
                        .after(List.of(
                                new LogEntry.HeadEntry(asked.did(), Head.UNKNOWN.marked(Head.Resync.LISTED)))))) {
            return false;
        }
        if (!isOutdated) {
            tracker.putHead(null);
        }
        abandon();
        return true;
    }

    /** Ends this and changes nothing. It may be called at any time, and again. */
    public void abandon() {
        tracker.close(this);
    }

    private void requireOpen() {
        if (!tracker.isOpen(this)) {
            throw new OvertakenException();
        }
    }
}

package dev.weir.ingest.rules;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.log.HandleCheck;
import dev.weir.storage.log.Head;
import dev.weir.storage.log.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns what has been learned about an account into entries. Each method's entries must be written together or not at
 * all. A frame that is seen again, after a crash or a reconnect, gives none.
 *
 * @param numbering identifies the relay's sequence of {@code seq}s
 * @param wantsHistory whether an account's records from before its first frame are wanted
 */
public record AccountRules(long numbering, boolean wantsHistory) {
    private static final Duration MAX_CLOCK_DRIFT = Duration.ofMinutes(5);

    /** Whether the account has already been moved by this frame or a later one. */
    public boolean isRepeat(AccountState account, long seq) {
        Head head = account.head();
        return head != null && head.numbering() == numbering && seq <= head.seq();
    }

    /** Whether this is the account's revision. A {@code #sync} that says so is routine, as after each sign-up. */
    public boolean isAt(AccountState account, Tid rev) {
        Head.Repo repo = headOf(account).repo();
        return repo != null && repo.rev().equals(rev);
    }

    /** The checks on a commit or a {@code #sync} that come before any hashing. Null if it passes them. */
    public Proof.@Nullable Refused screen(AccountState account, Tid rev, Instant now) {
        Head.Repo repo = headOf(account).repo();
        if (repo != null && !rev.isAfter(repo.rev())) {
            return new Proof.Refused(RefusalReason.OLD_REV, "rev " + rev + " is not after " + repo.rev());
        }
        if (!account.status().active()) {
            return new Proof.Refused(
                    RefusalReason.ACCOUNT_INACTIVE,
                    "the account is " + requireNonNullElse(account.status().reason(), "inactive"));
        }
        // One far-future rev would make every honest commit after it look old.
        if (rev.instant().isAfter(now.plus(MAX_CLOCK_DRIFT))) {
            return new Proof.Refused(RefusalReason.FUTURE_REV, "rev " + rev + " is dated " + rev.instant());
        }
        return null;
    }

    /**
     * A commit whose proof and signature hold. Its records are written even if it does not continue the chain: they are
     * signed, and a resync will bring whatever was missed. A {@code #sync} is a commit that changes nothing, so it
     * continues the chain exactly if its tree is the one that is known.
     */
    public List<LogEntry> accept(AccountState account, RepoEvent event, Proof.Sound proof, Wanted wanted, Instant now) {
        Commit commit = proof.commit();
        List<LogEntry> entries = new ArrayList<>(proof.changes().size() + 1);
        for (Proof.Change change : proof.changes()) {
            if (wanted.contains(change.path().collection())) {
                entries.add(new LogEntry.RecordEntry(
                        new RecordUri(account.did(), change.path()),
                        commit.rev(),
                        now.toEpochMilli(),
                        change.record()));
            }
        }
        Head head = headOf(account);
        Head.Repo known = head.repo();
        Cid follows = event instanceof RepoEvent.Sync ? commit.data() : proof.previousRoot();
        if (known != null && !known.data().equals(follows)) {
            head = head.marked(Head.Resync.BROKEN_CHAIN);
        } else if (account.head() == null && wantsHistory && !Mst.EMPTY_ROOT.equals(follows)) {
            head = head.marked(Head.Resync.HISTORY);
        }
        entries.add(new LogEntry.HeadEntry(
                account.did(),
                head.withRepo(new Head.Repo(commit.rev(), commit.data())).at(numbering, event.seq())));
        return entries;
    }

    /**
     * A frame that was refused. If it was genuine after all, the next commit shows the break. That does not work before
     * there is a chain, and should not be waited for when the fault was not the frame's.
     */
    public List<LogEntry> refuse(AccountState account, RefusalReason reason) {
        Head head = headOf(account);
        boolean couldNotCheck = reason == RefusalReason.LOOKUP_FAILED || reason == RefusalReason.UNKNOWN_DID;
        return head.resync() == null && (head.repo() == null || couldNotCheck)
                ? List.of(new LogEntry.HeadEntry(account.did(), head.marked(Head.Resync.UNVERIFIED)))
                : List.of();
    }

    /**
     * Whether to ask the account's own PDS before believing a status. After a move, the old host reports a living account
     * as deactivated, and later as deleted. A takedown is the emitting host's to decide.
     */
    public boolean isDoubtful(AccountState account, AccountStatus reported) {
        return !reported.equals(account.status())
                && (reported.equals(AccountStatus.DEACTIVATED) || reported.equals(AccountStatus.DELETED));
    }

    public List<LogEntry> setStatus(AccountState account, long seq, AccountStatus status) {
        Head head = headOf(account).at(numbering, seq);
        if (status.equals(account.status())) {
            return List.of(new LogEntry.HeadEntry(account.did(), head));
        }
        if (status.equals(AccountStatus.DELETED)) {
            head = head.marked(Head.Resync.DELETED);
        } else if (status.active() && !account.status().active()) {
            head = head.marked(Head.Resync.REACTIVATED);
        }
        return List.of(new LogEntry.StatusEntry(account.did(), status), new LogEntry.HeadEntry(account.did(), head));
    }

    /** An {@code #identity} frame. The entry makes sure that the handle is checked even if the process dies first. */
    public List<LogEntry> doubtHandle(AccountState account) {
        return handleEntry(account, account.handle().in(HandleCheck.State.PENDING));
    }

    /**
     * The result of a handle check. A failure to ask takes no handle away that the DID document still claims.
     *
     * @param document the look-up that the check began with
     */
    public List<LogEntry> setHandle(
            AccountState account, Lookup<DidDocument> document, Lookup<Handle> outcome, Instant now) {
        if (outcome instanceof Lookup.Found<Handle> found) {
            return handleEntry(account, new HandleCheck(found.value(), now.toEpochMilli(), HandleCheck.State.SETTLED));
        }
        HandleCheck before = account.handle();
        HandleCheck.State next = HandleCheck.State.RETRY;
        boolean keep = outcome instanceof Lookup.Failed;
        if (document instanceof Lookup.Found<DidDocument> found) {
            Handle claimed = found.value().claimedHandle();
            keep &= Objects.equals(claimed, before.handle());
            next = claimed == null ? HandleCheck.State.SETTLED : next;
        }
        return handleEntry(account, keep ? before.in(next) : HandleCheck.NONE.in(next));
    }

    private static List<LogEntry> handleEntry(AccountState account, HandleCheck check) {
        return check.equals(account.handle()) ? List.of() : List.of(new LogEntry.HandleEntry(account.did(), check));
    }

    private static Head headOf(AccountState account) {
        return requireNonNullElse(account.head(), Head.UNKNOWN);
    }
}

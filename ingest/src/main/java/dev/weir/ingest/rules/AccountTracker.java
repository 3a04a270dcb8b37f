package dev.weir.ingest.rules;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.DidResolver;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.sync.RepoOp;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Every decision about one account. It does no I/O and reads no clock: it is told what has happened, and gathers the
 * entries that follow. Those of one call must be written together or not at all, and in the order of the calls. A frame
 * that is seen again, after a crash or a reconnect, gives none. For one thread.
 */
public final class AccountTracker {
    public static final Duration MAX_CLOCK_DRIFT = Duration.ofMinutes(5);

    private final Policy policy;
    private AccountState state;
    private List<LogEntry> unwritten = new ArrayList<>();
    private @Nullable Reconciliation open;

    public AccountTracker(Policy policy, AccountState state) {
        this.policy = policy;
        this.state = state;
    }

    /** As it is once all entries so far are in the log. */
    public AccountState state() {
        return state;
    }

    /** The entries since the last call. */
    public List<LogEntry> takeEntries() {
        List<LogEntry> entries = unwritten;
        unwritten = new ArrayList<>(2);
        return entries;
    }

    /** Whether the account has already been moved by this frame or a later one. */
    public boolean isRepeat(long seq) {
        return head().numbering() == policy.numbering() && seq <= head().seq();
    }

    /** Whether this is the account's revision. A {@code #sync} that says so is routine, as after each sign-up. */
    public boolean isAt(Tid rev) {
        return rev.equals(rev());
    }

    /** The checks on a commit or a {@code #sync} that need no hashing. Null if it passes them. */
    public Proof.@Nullable Refused screen(Tid rev, Instant now) {
        Tid known = rev();
        Tid fetched = head().fetched();
        if (fetched != null && !rev.isAfter(fetched)) {
            return new Proof.Refused(
                    RefusalReason.ALREADY_FETCHED, "the repository has been fetched at rev " + fetched);
        } else if (known != null && !rev.isAfter(known)) {
            return new Proof.Refused(RefusalReason.OLD_REV, "rev " + rev + " is not after " + known);
        } else if (!state.status().active()) {
            return new Proof.Refused(
                    RefusalReason.ACCOUNT_INACTIVE,
                    "the account is " + requireNonNullElse(state.status().reason(), "inactive"));
        }
        return isFuture(rev, now)
                ? new Proof.Refused(RefusalReason.FUTURE_REV, "rev " + rev + " is dated " + rev.instant())
                : null;
    }

    /** One far-future rev would make every honest commit after it look old. */
    static boolean isFuture(Tid rev, Instant now) {
        return rev.instant().isAfter(now.plus(MAX_CLOCK_DRIFT));
    }

    /**
     * A commit whose proof and signature hold. Its records are written even if it does not continue the chain: they are
     * signed, and a resync will bring whatever was missed. A {@code #sync} is a commit that changes nothing, so it
     * continues the chain exactly if its tree is the one that is known.
     *
     * @return null, unless it fails {@link #screen}: a resync may have overtaken it while its key was looked up
     */
    public Proof.@Nullable Refused accept(RepoEvent event, Proof.Sound proof, Coverage coverage, Instant now) {
        Commit commit = proof.commit();
        Proof.Refused refused = screen(commit.rev(), now);
        if (refused != null) {
            return refused;
        }
        for (Proof.Change change : proof.changes()) {
            if (coverage.wanted().contains(change.path().collection())) {
                putRecord(change, commit.rev(), now);
                ifOpen(reconciliation -> reconciliation.noteTouched(change.path(), commit.rev()));
            } else if (coverage.dropped().contains(change.path().collection())
                    && replacesARecord(event, change.path())) {
                putRecord(new Proof.Change(change.path(), null), commit.rev(), now);
            }
        }
        Head head = head();
        Head.Repo known = head.repo();
        Cid follows = event instanceof RepoEvent.Sync ? commit.data() : proof.previousRoot();
        if (known == null || !known.data().equals(follows)) {
            ifOpen(reconciliation -> reconciliation.noteBreak(commit.rev()));
            head = known == null ? head : head.marked(Head.Resync.BROKEN_CHAIN);
        }
        if (state.head() == null && Mst.EMPTY_ROOT.equals(follows)) {
            head = head.withCoverage(coverage.id()); // it has no history
        } else if (policy.wantsHistory() && head.coverage() < coverage.id()) {
            head = head.marked(Head.Resync.HISTORY);
        }
        putHead(head.withRepo(new Head.Repo(commit.rev(), commit.data())).at(policy.numbering(), event.seq()));
        return null;
    }

    private static boolean replacesARecord(RepoEvent event, RepoPath path) {
        return event instanceof RepoEvent.Commit commit
                && commit.ops().stream().anyMatch(op -> op.path().equals(path) && op.action() != RepoOp.Action.CREATE);
    }

    /**
     * A frame that was refused. If it was genuine after all, the next commit shows the break. That does not work before
     * there is a chain, and should not be waited for when the fault was not the frame's.
     */
    public void refuse(RefusalReason reason) {
        if (head().repo() == null || reason == RefusalReason.LOOKUP_FAILED || reason == RefusalReason.UNKNOWN_DID) {
            mark(Head.Resync.UNVERIFIED);
        }
    }

    /** Asks for a resync. One that is under way does not count, since its repository may be older than the reason. */
    public void mark(Head.Resync reason) {
        ifOpen(Reconciliation::noteDoubt);
        // An inactive account is fetched when it returns, whatever its mark. Until then only an audit can find that
        // out.
        boolean replaces =
                reason == Head.Resync.AUDIT && !state.status().active() && head().resync() != Head.Resync.DELETED;
        putHead(replaces ? head().withMark(reason) : head().marked(reason));
    }

    /** Asks for the account's history, unless the log has it or it is on its way. */
    public void wantHistory(Coverage coverage) {
        if (state.head() == null) {
            putHead(Head.UNKNOWN.marked(Head.Resync.LISTED));
        } else if (head().coverage() < coverage.id() && head().resync() != Head.Resync.LISTED) {
            putHead(head().marked(Head.Resync.HISTORY));
        }
    }

    /**
     * Whether to ask the account's own PDS before believing a status. After a move, the old host reports a living
     * account as deactivated, and later as deleted. A takedown is the emitting host's to decide.
     */
    public boolean isDoubtful(AccountStatus reported) {
        return !reported.equals(state.status())
                && (reported.equals(AccountStatus.DEACTIVATED) || reported.equals(AccountStatus.DELETED));
    }

    /** An {@code #account} frame. */
    public void setStatus(long seq, AccountStatus status) {
        ifOpen(Reconciliation::noteStatusFrame);
        changeStatus(status);
        putHead(head().at(policy.numbering(), seq));
    }

    void changeStatus(AccountStatus status) {
        AccountStatus before = state.status();
        if (status.equals(before)) {
            return;
        }
        put(new LogEntry.StatusEntry(state.did(), status));
        if (status.active() != before.active() || status.equals(AccountStatus.DELETED)) {
            open = null;
        }
        if (status.equals(AccountStatus.DELETED)) {
            putHead(head().withMark(Head.Resync.DELETED));
        } else if (status.active() && !before.active()) {
            putHead(head().withMark(Head.Resync.REACTIVATED));
        } else if (status.active() && "desynchronized".equals(before.reason())) {
            mark(Head.Resync.AUDIT); // its host has caught up, perhaps without sending what it had missed
        }
    }

    /** An {@code #identity} frame. The entry makes sure that the handle is checked even if the process dies first. */
    public void doubtHandle() {
        putHandle(state.handle().in(HandleCheck.State.PENDING));
    }

    /** The result of a handle check, and the look-up that it began with. */
    public void setHandle(Lookup<DidDocument> document, Lookup<Handle> outcome, Instant now) {
        putHandle(HandleRules.after(state.handle(), document, outcome, now));
        if (document.equals(DidResolver.TOMBSTONED)) {
            changeStatus(AccountStatus.DELETED);
        }
    }

    /** Begins to compare the account with a repository that has yet to be asked for. Empty while another is open. */
    public Optional<Reconciliation> begin(Coverage coverage) {
        if (open != null) {
            return Optional.empty();
        }
        open = new Reconciliation(this, coverage);
        return Optional.of(open);
    }

    public boolean isReconciling() {
        return open != null;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean isOpen(Reconciliation reconciliation) {
        return open == reconciliation;
    }

    void close(Reconciliation reconciliation) {
        open = isOpen(reconciliation) ? null : open;
    }

    private void ifOpen(Consumer<Reconciliation> note) {
        if (open != null) {
            note.accept(open);
        }
    }

    boolean wantsHistory() {
        return policy.wantsHistory();
    }

    Head head() {
        return requireNonNullElse(state.head(), Head.UNKNOWN);
    }

    @Nullable
    Tid rev() {
        Head.Repo repo = head().repo();
        return repo == null ? null : repo.rev();
    }

    void putRecord(Proof.Change change, Tid rev, Instant now) {
        unwritten.add(new LogEntry.RecordEntry(
                new RecordUri(state.did(), change.path()), rev, now.toEpochMilli(), change.record()));
    }

    void putHead(@Nullable Head head) {
        if (!Objects.equals(head, state.head())) {
            put(new LogEntry.HeadEntry(state.did(), head));
        }
    }

    private void putHandle(HandleCheck check) {
        if (!check.equals(state.handle())) {
            put(new LogEntry.HandleEntry(state.did(), check));
        }
    }

    private void put(LogEntry entry) {
        unwritten.add(entry);
        state = state.after(List.of(entry));
    }
}

package dev.weir.ingest.pipeline;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.identity.DidCache;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.ProofChecker;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.Refusal;
import dev.weir.ingest.rules.AccountState;
import dev.weir.ingest.rules.AccountTracker;
import dev.weir.ingest.rules.SignatureCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One account's frames, strictly in order. It gathers what its tracker needs and hands the entries on. While it waits
 * for the network it is parked, and its shard serves other accounts.
 */
final class Lane {
    private static final Backoff LOOKUP_RETRIES = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(2));
    private static final Duration STATUS_LIMIT = Duration.ofSeconds(4);

    /** An account's first record waits this long for its handle, so that it is not shown as invalid for a moment. */
    private static final Duration HANDLE_GRACE = Duration.ofMillis(150);

    private final Shard shard;
    private final LaneContext context;
    private final AccountTracker tracker;
    private final Did did;
    private final Allowance allowance;
    private final Placement placement;
    private final Deque<Arrival> frames = new ArrayDeque<>(2);
    private AccountState submitted;
    private AtomicLong writtenBefore = new AtomicLong();
    private AtomicLong recordsBefore = writtenBefore;
    private boolean parked;
    private long gaveUpAt = System.nanoTime() - Duration.ofDays(1).toNanos();
    private @Nullable CompletableFuture<Identities.HandleOutcome> handleCheck;

    /** A commit or a {@code #sync} whose proof holds, while its signature is being checked. */
    private record Unsigned(Arrival arrival, RepoEvent event, Proof.Sound proof, long deadline) {}

    Lane(Shard shard, Ledger.Account stored) {
        AccountState account = stored.state();
        this.shard = shard;
        context = shard.context;
        tracker = new AccountTracker(context.policy(), account);
        did = account.did();
        submitted = account;
        placement = new Placement(stored.host(), context.takenDownHosts());
        allowance = new Allowance(
                context.maxRecords(),
                stored.records(),
                offset -> context.ledger().hasReached(did, offset),
                asked -> context.ledger().holdings(did, asked));
    }

    /** Whether a new lane, loaded from the ledger, would be the same as this one. */
    boolean canBeReloaded() {
        return !parked
                && handleCheck == null
                && !tracker.isReconciling()
                && context.ledger().hasReached(did, writtenBefore.get());
    }

    void add(Arrival arrival) {
        frames.add(arrival);
        drain();
    }

    /** Tells the tracker something that no frame has brought. It does not wait for parked frames. */
    <T> Decision<T> decide(Function<AccountTracker, T> step) {
        T result = step.apply(tracker);
        if (submitted.repo() == null && tracker.state().repo() != null) {
            checkHandleUnlessBusy();
        }
        Outcome outcome = submit(context.progress().errand(), 0, null);
        return new Decision<>(result, outcome.written, recordsBefore::get, outcome.leftOut);
    }

    private void drain() {
        while (!parked && !frames.isEmpty()) {
            process(frames.remove());
        }
    }

    private void process(Arrival arrival) {
        if (tracker.state().head() == null && !arrival.namesWanted()) {
            finish(arrival); // it has been forgotten, or only shares a hash with a tracked account
            return;
        }
        Proof.Refused fault = Intake.fault(arrival.envelope(), arrival.size());
        if (fault != null) {
            refuse(arrival, fault);
            return;
        }
        RepoEvent event;
        try {
            event = FrameDecoder.decode(arrival.frame());
        } catch (DataException e) {
            refuse(arrival, new Proof.Refused(RefusalReason.MALFORMED_FRAME, e.getMessage()));
            return;
        }
        if (event instanceof RepoEvent.Identity) {
            refreshIdentity(arrival);
        } else if (tracker.isRepeat(event.seq())) {
            refuse(arrival, new Proof.Refused(RefusalReason.OLD_SEQ, "the account has had this frame or a later one"));
        } else if (event instanceof RepoEvent.Commit commit) {
            verify(arrival, commit, commit.rev(), () -> ProofChecker.check(commit));
        } else if (event instanceof RepoEvent.Sync sync && tracker.isAt(sync.rev())) {
            finish(arrival);
        } else if (event instanceof RepoEvent.Sync sync) {
            verify(arrival, sync, sync.rev(), () -> ProofChecker.check(sync));
        } else {
            setStatus(arrival, (RepoEvent.Account) event);
        }
    }

    private void verify(Arrival arrival, RepoEvent event, Tid rev, Supplier<Proof> check) {
        Proof screened = tracker.screen(rev, Instant.now());
        Proof proof = screened == null ? check.get() : screened;
        if (proof instanceof Proof.Sound sound) {
            checkSignature(
                    new Unsigned(
                            arrival,
                            event,
                            sound,
                            System.nanoTime() + context.lookupLimit().toNanos()),
                    false,
                    0);
        } else {
            refuse(arrival, (Proof.Refused) proof);
        }
    }

    /** Tries the cached key, and then once a key that is fresher than the frame: it may have been rotated unannounced. */
    private void checkSignature(Unsigned frame, boolean fresh, int failures) {
        DidCache documents = context.identities().documents();
        Arrival arrival = frame.arrival();
        // The frames that queued up behind a look-up that was given up do not each wait all over again.
        boolean mayWait = arrival.receivedAt() - gaveUpAt > 0;
        Duration left = mayWait ? Duration.ofNanos(frame.deadline() - System.nanoTime()) : Duration.ZERO;
        await(fresh ? documents.resolveSince(did, arrival.receivedAt()) : documents.resolve(did), left, answer -> {
            Lookup<DidDocument> lookup = answer.orElse(new Lookup.Failed<>("no answer in time"));
            Proof.Refused fault = SignatureCheck.fault(frame.proof().commit(), lookup);
            if (fault == null) {
                accept(frame);
            } else if (fault.reason() != RefusalReason.LOOKUP_FAILED) {
                if (fresh) {
                    refuse(arrival, fault);
                } else {
                    checkSignature(frame, true, failures);
                }
            } else if (mayWait && answer.isPresent() && frame.deadline() - System.nanoTime() > 0) {
                await(
                        new CompletableFuture<>(),
                        LOOKUP_RETRIES.after(failures + 1),
                        none -> checkSignature(frame, fresh, failures + 1));
            } else {
                gaveUpAt = mayWait ? System.nanoTime() : gaveUpAt;
                refuse(arrival, fault);
            }
        });
    }

    private void accept(Unsigned frame) {
        if (frame.event() instanceof RepoEvent.Commit) {
            context.metrics().verifiedCommit();
        }

        Runnable write = () -> {
            Proof.Refused refused = tracker.accept(
                    frame.event(), frame.proof(), context.coverage().get(), Instant.now());
            if (refused == null) {
                finish(frame.arrival());
            } else {
                refuse(frame.arrival(), refused);
            }
        };
        if (tracker.state().repo() != null) {
            write.run();
            return;
        }
        checkHandleUnlessBusy();
        CompletableFuture<Identities.HandleOutcome> check = handleCheck;
        if (tracker.state().head() == null && check != null) {
            await(check, HANDLE_GRACE, outcome -> write.run());
        } else {
            write.run();
        }
    }

    private void setStatus(Arrival arrival, RepoEvent.Account event) {
        CompletableFuture<Boolean> isOverruled = tracker.isDoubtful(event.status())
                ? context.identities().isActiveAtItsPds(did, arrival.receivedAt())
                : CompletableFuture.completedFuture(false);
        await(isOverruled, STATUS_LIMIT, overruled -> {
            tracker.setStatus(
                    event.seq(), overruled.orElse(false) ? tracker.state().status() : event.status());
            finish(arrival);
        });
    }

    /** Later frames wait for the new document, since the cache now holds its look-up. Nothing waits for the handle. */
    private void refreshIdentity(Arrival arrival) {
        var unused = context.identities().documents().resolveSince(did, arrival.receivedAt());
        checkHandle();
        tracker.doubtHandle();
        finish(arrival);
    }

    /** An account that is only listed gets its check with its repository, if it turns out to be wanted at all. */
    void checkHandleOnSchedule() {
        if (tracker.state().head() != null
                && (tracker.state().repo() != null || tracker.state().mark() != Head.Resync.LISTED)) {
            checkHandleUnlessBusy();
        }
    }

    private void checkHandleUnlessBusy() {
        if (handleCheck == null) {
            checkHandle();
        }
    }

    /** Starts a check, and disowns any that began before: that one may have seen an older document. */
    @SuppressWarnings("ReferenceEquality")
    private void checkHandle() {
        CompletableFuture<Identities.HandleOutcome> check = shard.handleChecks.submit(did);
        handleCheck = check;
        if (check != null) {
            Progress.Ticket ticket = context.progress().errand();
            shard.when(check, outcome -> {
                if (handleCheck == check) {
                    handleCheck = null;
                    tracker.setHandle(outcome.document(), outcome.handle(), Instant.now());
                }
                submit(ticket, 0, null);
            });
        }
    }

    /** Carries on with the result, or with nothing when the time is up. Until then the lane is parked. */
    private <T> void await(CompletableFuture<T> future, Duration limit, Consumer<Optional<T>> next) {
        if (future.isDone() || limit.isZero() || limit.isNegative()) {
            next.accept(future.isDone() ? Optional.of(future.join()) : Optional.empty());
            return;
        }
        parked = true;
        CompletableFuture<Optional<T>> first = future.thenApply(Optional::of);
        Future<?> timer = shard.after(limit, () -> first.complete(Optional.empty()));
        shard.when(first, result -> {
            timer.cancel(false);
            parked = false;
            next.accept(result);
            drain();
        });
    }

    private void refuse(Arrival arrival, Proof.Refused refused) {
        tracker.refuse(refused.reason());
        submit(
                arrival.ticket(),
                arrival.envelope().seq(),
                Refusal.of(arrival.envelope(), refused.reason(), refused.detail()));
    }

    private void finish(Arrival arrival) {
        submit(arrival.ticket(), arrival.envelope().seq(), null);
    }

    private Outcome submit(Progress.Ticket ticket, long seq, @Nullable Refusal refusal) {
        AccountState before = submitted;
        submitted = tracker.state();
        Head.Resync mark = submitted.mark();
        if (mark != null && mark != before.mark()) {
            context.metrics().marked(mark);
        }
        Allowance.Admitted admitted = allowance.admit(tracker.takeEntries(), recordsBefore);
        List<RecordUri> leftOut = admitted.leftOut();
        Outcome outcome = new Outcome(
                ticket,
                placement.before(
                        admitted.entries(),
                        submitted,
                        context.identities().documents().peek(did)),
                leftOut.isEmpty() ? refusal : Refusal.ofLeftOut(did, seq, context.maxRecords(), leftOut),
                leftOut.size(),
                before.head() == null
                        || mark != before.mark()
                        || !submitted.status().equals(before.status()));
        for (LogEntry entry : outcome.entries) {
            writtenBefore = outcome.writtenBefore;
            recordsBefore = entry instanceof LogEntry.RecordEntry ? writtenBefore : recordsBefore;
        }
        allowance.noteWritten(outcome.entries, outcome.writtenBefore);
        context.committer().submit(outcome);
        return outcome;
    }
}

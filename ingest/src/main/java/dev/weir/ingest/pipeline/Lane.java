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
import dev.weir.atproto.syntax.Tid;
import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.ledger.Refusal;
import dev.weir.ingest.rules.AccountRules;
import dev.weir.ingest.rules.AccountState;
import dev.weir.ingest.rules.SignatureCheck;
import dev.weir.storage.log.Head;
import dev.weir.storage.log.LogEntry;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One account's frames, strictly in order. It gathers what the rules need and hands their entries on. While it waits for
 * the network it is parked, and its shard serves other accounts.
 */
final class Lane {
    private static final Backoff LOOKUP_RETRIES = new Backoff(Duration.ofMillis(250), Duration.ofSeconds(2));
    private static final Duration STATUS_LIMIT = Duration.ofSeconds(4);

    /** An account's first record waits this long for its handle, so that it is not shown as invalid for a moment. */
    private static final Duration HANDLE_GRACE = Duration.ofMillis(150);

    private final Shard shard;
    private final LaneContext context;
    private final AccountRules rules;
    private final Deque<Arrival> frames = new ArrayDeque<>(2);
    private AccountState account;
    private AtomicLong writtenBefore = new AtomicLong();
    private boolean parked;
    private long gaveUpAt = System.nanoTime() - Duration.ofDays(1).toNanos();
    private @Nullable CompletableFuture<Identities.HandleOutcome> handleCheck;

    /** A commit or a {@code #sync} whose proof holds, while its signature is being checked. */
    private record Unsigned(Arrival arrival, RepoEvent event, Proof.Sound proof, long deadline) {}

    Lane(Shard shard, AccountState account) {
        this.shard = shard;
        this.account = account;
        context = shard.context;
        rules = context.rules();
    }

    /** Whether a new lane, loaded from the ledger, would be the same as this one. */
    boolean canBeReloaded() {
        return !parked && handleCheck == null && context.ledger().hasReached(account.did(), writtenBefore.get());
    }

    void add(Arrival arrival) {
        frames.add(arrival);
        drain();
    }

    private void drain() {
        while (!parked && !frames.isEmpty()) {
            process(frames.remove());
        }
    }

    private void process(Arrival arrival) {
        if (account.head() == null && !arrival.namesWanted()) {
            finish(arrival, List.of()); // it only shares a hash with a tracked account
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
        } else if (rules.isRepeat(account, event.seq())) {
            refuse(arrival, new Proof.Refused(RefusalReason.OLD_SEQ, "the account has had this frame or a later one"));
        } else if (event instanceof RepoEvent.Commit commit) {
            verify(arrival, commit, commit.rev(), () -> ProofChecker.check(commit));
        } else if (event instanceof RepoEvent.Sync sync && rules.isAt(account, sync.rev())) {
            finish(arrival, List.of());
        } else if (event instanceof RepoEvent.Sync sync) {
            verify(arrival, sync, sync.rev(), () -> ProofChecker.check(sync));
        } else {
            setStatus(arrival, (RepoEvent.Account) event);
        }
    }

    private void verify(Arrival arrival, RepoEvent event, Tid rev, Supplier<Proof> check) {
        Proof screened = rules.screen(account, rev, Instant.now());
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
        await(
                fresh ? documents.resolveSince(account.did(), arrival.receivedAt()) : documents.resolve(account.did()),
                left,
                answer -> {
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
        Runnable write = () -> finish(
                frame.arrival(),
                rules.accept(
                        account, frame.event(), frame.proof(), frame.arrival().wanted(), Instant.now()));
        Head head = account.head();
        if (head == null || head.repo() == null) {
            checkHandleUnlessBusy();
        }
        if (head == null && handleCheck != null) {
            await(handleCheck, HANDLE_GRACE, outcome -> write.run());
        } else {
            write.run();
        }
    }

    private void setStatus(Arrival arrival, RepoEvent.Account event) {
        CompletableFuture<Boolean> isOverruled = rules.isDoubtful(account, event.status())
                ? context.identities().isActiveAtItsPds(account.did(), arrival.receivedAt())
                : CompletableFuture.completedFuture(false);
        await(
                isOverruled,
                STATUS_LIMIT,
                overruled -> finish(
                        arrival,
                        rules.setStatus(
                                account, event.seq(), overruled.orElse(false) ? account.status() : event.status())));
    }

    /** Later frames wait for the new document, since the cache now holds its look-up. Nothing waits for the handle. */
    private void refreshIdentity(Arrival arrival) {
        var unused = context.identities().documents().resolveSince(account.did(), arrival.receivedAt());
        checkHandle();
        finish(arrival, rules.doubtHandle(account));
    }

    void checkHandleUnlessBusy() {
        if (handleCheck == null) {
            checkHandle();
        }
    }

    /** Starts a check, and disowns any that began before: that one may have seen an older document. */
    @SuppressWarnings("ReferenceEquality")
    private void checkHandle() {
        CompletableFuture<Identities.HandleOutcome> check = shard.handleChecks.submit(account.did());
        handleCheck = check;
        if (check != null) {
            Progress.Ticket ticket = context.progress().errand();
            shard.when(check, outcome -> {
                boolean isCurrent = handleCheck == check;
                handleCheck = isCurrent ? null : handleCheck;
                submit(new Outcome(
                        ticket,
                        isCurrent
                                ? rules.setHandle(account, outcome.document(), outcome.handle(), Instant.now())
                                : List.of(),
                        null));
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
        submit(new Outcome(
                arrival.ticket(),
                rules.refuse(account, refused.reason()),
                Refusal.of(arrival.envelope(), refused.reason(), refused.detail())));
    }

    private void finish(Arrival arrival, List<LogEntry> entries) {
        submit(new Outcome(arrival.ticket(), entries, null));
    }

    private void submit(Outcome outcome) {
        if (!outcome.entries.isEmpty()) {
            Head.Resync markBefore = markOf(account);
            account = account.after(outcome.entries);
            writtenBefore = outcome.writtenBefore;
            Head.Resync mark = markOf(account);
            if (mark != null && mark != markBefore) {
                context.metrics().marked(mark);
            }
        }
        context.committer().submit(outcome);
    }

    private static Head.@Nullable Resync markOf(AccountState state) {
        Head head = state.head();
        return head == null ? null : head.resync();
    }
}

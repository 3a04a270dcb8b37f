package dev.weir.ingest.pipeline;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.rules.AccountTracker;
import dev.weir.ingest.rules.Coverage;
import dev.weir.storage.StorageException;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** How threads outside the pipeline reach the accounts' trackers. Each call blocks, until {@code stop} at the longest. */
public record Trackers(Verifiers verifiers, Ledger ledger, Supplier<Coverage> coverage, StopSignal stop) {
    private static final Duration GLANCE = Duration.ofMillis(5);
    private static final int STOP_CHECK_MILLIS = 100;

    /** Runs a step on the account's own thread, and throws whatever it throws. */
    public <T> Decision<T> decide(Did did, Function<AccountTracker, T> step) {
        return await(verifiers.decide(did, step));
    }

    /** Runs a step for each account, and returns when all that they wrote is in the log. */
    public void tell(Collection<Did> accounts, Consumer<AccountTracker> step) {
        accounts.stream()
                .map(did -> verifiers.decide(did, tracker -> {
                    step.accept(tracker);
                    return true;
                }))
                .toList()
                .forEach(decision -> await(await(decision).written()));
    }

    /** Returns when the ledger has every record that the account had at that decision. */
    public void awaitLedger(Did did, Decision<?> decision) {
        while (!ledger.hurryTo(did, decision.recordsBefore().getAsLong())) {
            if (!stop.pause(GLANCE)) {
                throw stopped();
            }
        }
    }

    /** Returns when the ledger has all that is in the log now. */
    public void awaitWholeLedger() {
        if (!ledger.awaitEnd(stop, () -> {})) {
            throw stopped();
        }
    }

    public <T> T await(CompletableFuture<T> future) {
        try {
            CountDownLatch done = new CountDownLatch(1);
            var unused = future.whenComplete((result, failure) -> done.countDown());
            while (!done.await(STOP_CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
                if (stop.isRaised()) {
                    throw stopped();
                }
            }
            return future.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw stopped();
        }
    }

    private static StorageException stopped() {
        return new StorageException("Ingest has stopped writing to the log");
    }
}

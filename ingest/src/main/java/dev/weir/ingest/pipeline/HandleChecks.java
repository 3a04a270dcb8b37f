package dev.weir.ingest.pipeline;

import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.identity.Identities;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a few handle checks at a time, so that slow handle hosts never take the connections that DID look-ups need. */
final class HandleChecks {
    private static final int MAX_RUNNING = 16;
    private static final int MAX_WAITING = 20_000;

    private record Request(Did did, CompletableFuture<Identities.HandleOutcome> outcome) {}

    private final Function<Did, CompletableFuture<Identities.HandleOutcome>> check;
    private final Executor starter;
    private final Deque<Request> waiting = new ArrayDeque<>();
    private int running;

    HandleChecks(Function<Did, CompletableFuture<Identities.HandleOutcome>> check, Executor starter) {
        this.check = check;
        this.starter = starter;
    }

    /** Null if too many are waiting. The check is pending in the log, so the schedule will come back to it. */
    synchronized @Nullable CompletableFuture<Identities.HandleOutcome> submit(Did did) {
        if (waiting.size() >= MAX_WAITING) {
            return null;
        }
        Request request = new Request(did, new CompletableFuture<>());
        waiting.add(request);
        startNext();
        return request.outcome();
    }

    synchronized int waiting() {
        return waiting.size();
    }

    private synchronized void startNext() {
        if (running < MAX_RUNNING && !waiting.isEmpty()) {
            running++;
            Request request = waiting.remove();
            var unused = CompletableFuture.completedFuture(request.did())
                    .thenComposeAsync(check, starter)
                    .whenComplete((outcome, failure) -> {
                        finished();
                        Lookup.Failed<DidDocument> broken = new Lookup.Failed<>(String.valueOf(failure));
                        request.outcome()
                                .complete(
                                        failure == null
                                                ? outcome
                                                : new Identities.HandleOutcome(
                                                        broken, new Lookup.Failed<>(broken.reason())));
                    });
        }
    }

    private synchronized void finished() {
        running--;
        startNext();
    }
}

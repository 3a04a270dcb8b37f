package dev.weir.ingest.pipeline;

import dev.weir.atproto.concurrent.Crew;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.ledger.TrackedAccounts;
import dev.weir.ingest.rules.AccountTracker;
import dev.weir.ingest.rules.Reconciliation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.Function;

/** One {@link Shard} for each core. An account always goes to the same one. */
public final class Verifiers implements AutoCloseable {
    private static final int MAX_LANES = 50_000;

    private final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(1, Threads.named("timers"));
    private final List<Shard> shards = new ArrayList<>();
    private final HandleChecks handleChecks;
    private final Progress progress;
    private final TrackedAccounts tracked;

    public Verifiers(LaneContext context, Crew crew) {
        tracked = context.ledger().trackedAccounts();
        timers.setRemoveOnCancelPolicy(true);
        timers.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        progress = context.progress();
        handleChecks = new HandleChecks(context.identities()::checkHandle, timers);
        int cores = Runtime.getRuntime().availableProcessors();
        for (int i = 0; i < cores; i++) {
            Shard shard = new Shard(context, handleChecks, timers, MAX_LANES / cores);
            shards.add(shard);
            crew.start("verifier-" + i, shard::run);
        }
    }

    boolean isTracked(String did) {
        synchronized (tracked) {
            return tracked.contains(did);
        }
    }

    void submit(Did did, Arrival arrival) {
        progress.enterQueue();
        withLane(did, lane -> {
            progress.leaveQueue();
            lane.add(arrival);
        });
    }

    /** Runs a step on the account's thread. From now on the account's frames reach its lane. */
    <T> CompletableFuture<Decision<T>> decide(Did did, Function<AccountTracker, T> step) {
        CompletableFuture<Decision<T>> decision = new CompletableFuture<>();
        withLane(did, lane -> {
            try {
                decision.complete(lane.decide(step));
            } catch (Reconciliation.OvertakenException e) {
                decision.completeExceptionally(e);
            }
        });
        return decision;
    }

    /** An account that was not tracked before needs no look in the ledger, provided that this work is its first. */
    private void withLane(Did did, Consumer<Lane> work) {
        synchronized (tracked) {
            shardOf(did).withLane(did, tracked.add(did.value()), work);
        }
    }

    public void checkHandle(Did did) {
        Progress.Ticket waiting = progress.errand();
        shardOf(did).withLane(did, false, lane -> {
            lane.checkHandleOnSchedule();
            progress.close(List.of(waiting));
        });
    }

    public int handleChecksWaiting() {
        return handleChecks.waiting();
    }

    private Shard shardOf(Did did) {
        return shards.get(Math.floorMod(did.hashCode(), shards.size()));
    }

    @Override
    public void close() {
        timers.shutdownNow();
    }
}

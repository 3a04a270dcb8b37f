package dev.weir.ingest.pipeline;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.syntax.Did;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;

/** One {@link Shard} for each core. An account always goes to the same one. */
public final class Verifiers implements AutoCloseable {
    private static final int MAX_LANES = 50_000;

    private final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(1, Threads.named("timers"));
    private final List<Shard> shards = new ArrayList<>();
    private final HandleChecks handleChecks;
    private final Progress progress;

    public Verifiers(LaneContext context, Crew crew) {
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

    /** Hands a frame on. {@code isNew} says that the account was not tracked before it, which saves a look in the ledger. */
    void submit(Did did, boolean isNew, Arrival arrival) {
        shardOf(did).withLane(did, isNew, lane -> lane.add(arrival));
    }

    public void checkHandle(Did did) {
        Progress.Ticket waiting = progress.errand();
        shardOf(did).withLane(did, false, lane -> {
            lane.checkHandleUnlessBusy();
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

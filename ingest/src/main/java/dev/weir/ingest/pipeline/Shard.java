package dev.weir.ingest.pipeline;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.ledger.Ledger;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One thread, and the lanes of the accounts that are its own. Only that thread touches them, so they need no locks. */
final class Shard implements Executor {
    private static final int EVICTIONS_TRIED = 4;

    final LaneContext context;
    final HandleChecks handleChecks;
    private final ScheduledExecutorService timers;
    private final int maxLanes;

    /** Bounded by the tickets that {@link Progress} gives out. */
    private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();

    /** The least recently used first. */
    private final Map<Did, Lane> lanes = new LinkedHashMap<>(1024, 0.75f, true);

    Shard(LaneContext context, HandleChecks handleChecks, ScheduledExecutorService timers, int maxLanes) {
        this.context = context;
        this.handleChecks = handleChecks;
        this.timers = timers;
        this.maxLanes = maxLanes;
    }

    void run(StopSignal stop) throws InterruptedException {
        while (!stop.isRaised()) {
            Runnable task = inbox.poll(100, TimeUnit.MILLISECONDS);
            if (task != null) {
                task.run();
            }
        }
    }

    @Override
    public void execute(Runnable task) {
        inbox.add(task);
    }

    Future<?> after(Duration delay, Runnable task) {
        return timers.schedule(() -> execute(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Runs {@code next} on this thread when the future is done. A future that fails is a bug, and ends the run. */
    <T> void when(CompletableFuture<T> future, Consumer<T> next) {
        var unused = future.whenComplete((result, failure) -> execute(() -> next.accept(future.join())));
    }

    void withLane(Did did, boolean isNew, Consumer<Lane> work) {
        execute(() -> {
            Lane lane = lanes.get(did);
            if (lane == null) {
                evict();
                lane = new Lane(
                        this,
                        isNew ? Ledger.Account.untracked(did) : context.ledger().loadCounted(did));
                lanes.put(did, lane);
            }
            work.accept(lane);
        });
    }

    private void evict() {
        Iterator<Lane> oldest = lanes.values().iterator();
        for (int tried = 0; tried < EVICTIONS_TRIED && lanes.size() >= maxLanes && oldest.hasNext(); tried++) {
            if (oldest.next().canBeReloaded()) {
                oldest.remove();
            }
        }
    }
}

package dev.weir.queryapi.revisions;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.select.Reads;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Waits for commits to be indexed, with one statement for each app however many are waiting, and none while nobody is.
 * It asks the database that queries read, so the next query sees what was waited for, whichever process indexed it.
 */
public final class RevisionWatch implements AutoCloseable {
    /** Well within the ten seconds that a PDS gives a request which it passes on. */
    public static final Duration PATIENCE = Duration.ofSeconds(3);

    private static final Duration POLL_INTERVAL = Duration.ofMillis(15);
    private static final int MAX_WAITERS = 10_000;

    private record Waiter(String app, Did account, Tid rev, CompletableFuture<Boolean> outcome) {}

    private final Database database;
    private final LiveApps apps;
    private final Set<Waiter> waiters = ConcurrentHashMap.newKeySet();
    private final Counter indexed;
    private final Counter pending;
    private final Supervisor poller;

    public RevisionWatch(Database database, LiveApps apps, MeterRegistry registry) {
        this.database = database;
        this.apps = apps;
        indexed = counter(registry, "indexed");
        pending = counter(registry, "pending");
        poller = new Supervisor("Watching revisions", stop -> {
            while (stop.pause(POLL_INTERVAL)) {
                poll();
            }
        });
    }

    private static Counter counter(MeterRegistry registry, String outcome) {
        return Counter.builder("weir.api.rev.waits")
                .description("Waits for a commit to be indexed")
                .tag("outcome", outcome)
                .register(registry);
    }

    public CompletableFuture<Boolean> indexed(String app, Did account, Tid rev) {
        return indexed(app, account, rev, PATIENCE);
    }

    /**
     * Ends with true once the live tables of the app of that name have the commit. It ends with false when the patience
     * is up, and at once if too many are waiting. It never fails, and what follows it must not block.
     */
    public CompletableFuture<Boolean> indexed(String app, Did account, Tid rev, Duration patience) {
        Waiter waiter = new Waiter(app, account, rev, new CompletableFuture<>());
        if (waiters.size() < MAX_WAITERS) {
            waiters.add(waiter);
        } else {
            waiter.outcome().complete(false);
        }
        return waiter.outcome()
                .completeOnTimeout(false, patience.toNanos(), TimeUnit.NANOSECONDS)
                .thenApply(isIndexed -> {
                    waiters.remove(waiter);
                    (isIndexed ? indexed : pending).increment();
                    return isIndexed;
                });
    }

    private void poll() {
        for (LiveApp app : apps.servable()) {
            List<Waiter> due = waiters.stream()
                    .filter(waiter -> waiter.app().equals(app.plan().name()))
                    .toList();
            if (!due.isEmpty()) {
                Set<Did> accounts = due.stream().map(Waiter::account).collect(Collectors.toSet());
                Map<Did, Indexed> found = database.call(sql -> Indexed.read(Reads.of(sql), app, accounts));
                for (Waiter waiter : due) {
                    Indexed commits = found.get(waiter.account());
                    if (commits != null && commits.has(waiter.rev())) {
                        waiter.outcome().complete(true);
                    }
                }
            }
        }
    }

    @Override
    public void close() {
        poller.close();
    }
}

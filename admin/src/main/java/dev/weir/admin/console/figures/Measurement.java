package dev.weir.admin.console.figures;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that is measured only while a page asks for it, once for all who do, and on a thread of its own. A server
 * that hangs holds up that one thread.
 */
public final class Measurement<T> {
    private static final Duration SLOW = Duration.ofSeconds(1);

    /** Longer than any wait for a server, so that an outage is reported and not hidden. */
    private static final Duration LONGEST_OVERDUE = Duration.ofSeconds(15);

    private final String name;
    private final Supplier<T> work;
    private final int restPerWork;
    private final InstantSource clock;
    private CompletableFuture<?> running = CompletableFuture.completedFuture(null);
    private Instant due = Instant.EPOCH;
    private @Nullable Measured<T> last;

    /** After a slow measurement it rests {@code restPerWork} times as long as that took. */
    public Measurement(String name, Supplier<T> work, int restPerWork, InstantSource clock) {
        this.restPerWork = restPerWork;
        this.name = name;
        this.work = work;
        this.clock = clock;
    }

    /** Measures again, if that is due and not under way. The result completes once {@link #last} is as new as it gets. */
    public synchronized CompletableFuture<?> refresh() {
        if (running.isDone() && !clock.instant().isBefore(due)) {
            running = CompletableFuture.runAsync(this::measure, task -> Threads.start("console-" + name, task));
        }
        return running;
    }

    /** What is left from an earlier visit does not pass for the present. */
    public synchronized Measured<T> last() {
        Instant now = clock.instant();
        return last == null || now.isAfter(due.plus(LONGEST_OVERDUE))
                ? new Measured<>(null, "It is still being measured", now)
                : last;
    }

    private void measure() {
        Instant start = clock.instant();
        try {
            T value = work.get();
            Instant end = clock.instant();
            Duration taken = Duration.between(start, end);
            keep(
                    new Measured<>(value, "", end),
                    taken.compareTo(SLOW) > 0 ? end.plus(taken.multipliedBy(restPerWork)) : end);
        } catch (RuntimeException e) {
            keep(new Measured<>(null, Supervisor.describe(e), clock.instant()), clock.instant());
        }
    }

    private synchronized void keep(Measured<T> outcome, Instant next) {
        last = outcome;
        due = next;
    }
}

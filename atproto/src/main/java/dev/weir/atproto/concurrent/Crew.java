package dev.weir.atproto.concurrent;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Threads that stand or fall together: when one fails, all are told to stop. */
public final class Crew implements AutoCloseable {
    private static final Duration STOP_LIMIT = Duration.ofSeconds(3);

    private final StopSignal stop = new StopSignal();
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    public void start(String name, Supervisor.Job job) {
        threads.add(Threads.start(name, () -> {
            try {
                job.run(stop);
            } catch (Throwable e) {
                failure.compareAndSet(null, e);
                stop.raise();
            }
        }));
    }

    /** Raised when the crew must stop, for work on other threads that cannot go on without it. */
    public StopSignal stop() {
        return stop;
    }

    public void throwIfFailed() {
        Throwable first = failure.get();
        if (first != null) {
            throw new IllegalStateException(first);
        }
    }

    @Override
    public void close() {
        stop.raise();
        long deadline = System.nanoTime() + STOP_LIMIT.toNanos();
        for (Thread thread : threads) {
            if (!Threads.join(thread, Duration.ofNanos(deadline - System.nanoTime()))) {
                thread.interrupt();
            }
        }
    }
}

package dev.weir.queryapi.http;

import dev.weir.atproto.concurrent.Threads;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The threads that run a port's handler, and their queue, which is bounded in length, in bytes and in time. */
final class Workers {
    private final ThreadPoolExecutor pool;
    private final Duration queueTime;
    private final long maxBytes;
    private final AtomicLong queuedBytes = new AtomicLong();

    Workers(String name, int threads, Duration queueTime, long maxBytes) {
        this.queueTime = queueTime;
        this.maxBytes = maxBytes;
        pool = new ThreadPoolExecutor(
                threads,
                threads,
                1,
                TimeUnit.MINUTES,
                new ArrayBlockingQueue<>(HttpLimits.MAX_QUEUED_REQUESTS),
                Threads.named(name));
        pool.allowCoreThreadTimeOut(true);
    }

    /** Work that has been taken on. */
    final class Turn implements Runnable {
        private final Runnable work;
        private final long bytes;
        private final long queuedAt = System.nanoTime();

        private Turn(Runnable work, long bytes) {
            this.work = work;
            this.bytes = bytes;
        }

        @Override
        public void run() {
            queuedBytes.addAndGet(-bytes);
            work.run();
        }

        /** Returns true if it had not begun, and now never will. */
        boolean withdraw() {
            boolean wasQueued = pool.remove(this);
            queuedBytes.addAndGet(wasQueued ? -bytes : 0);
            return wasQueued;
        }
    }

    /** Null if there is no room, or if the queue is so slow that the work would probably wait in vain. */
    @Nullable
    Turn offer(Runnable work, long bytes) {
        if (queuedBytes.get() > maxBytes
                || (pool.getQueue().peek() instanceof Turn first
                        && System.nanoTime() - first.queuedAt > queueTime.toNanos() / 2)) {
            return null;
        }
        Turn turn = new Turn(work, bytes);
        queuedBytes.addAndGet(bytes);
        try {
            pool.execute(turn);
            return turn;
        } catch (RejectedExecutionException e) {
            queuedBytes.addAndGet(-bytes);
            return null;
        }
    }

    int queued() {
        return pool.getQueue().size();
    }

    void shutDown() {
        pool.shutdown();
    }
}

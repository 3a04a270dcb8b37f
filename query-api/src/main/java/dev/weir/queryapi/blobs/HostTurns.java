package dev.weir.queryapi.blobs;

import dev.weir.atproto.concurrent.Threads;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs downloads a few to a host at a time. What waits holds no thread, so a slow host holds up only its own. */
public final class HostTurns implements AutoCloseable {
    static final int RUNNING_PER_HOST = 8;
    static final int TAKEN_PER_HOST = 512;
    private static final int THREADS = 128;

    private static final class Host {
        final Queue<Runnable> waiting = new ArrayDeque<>();
        int running;
    }

    private final Map<String, Host> hosts = new HashMap<>();
    private final ThreadPoolExecutor pool;

    /** The caller bounds the work of all hosts together. */
    HostTurns() {
        this("blob-fetch");
    }

    public HostTurns(String threadName) {
        pool = new ThreadPoolExecutor(
                THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named(threadName));
        pool.allowCoreThreadTimeOut(true);
    }

    /** Runs the work in its turn, or refuses it at once. */
    public synchronized CompletableFuture<Void> run(String name, Runnable work) {
        Host host = hosts.computeIfAbsent(name, unused -> new Host());
        if (host.running + host.waiting.size() >= TAKEN_PER_HOST) {
            return CompletableFuture.failedFuture(
                    BlobRefusal.BUSY.because("Too many blobs are being fetched from " + name + ". Try again."));
        }
        CompletableFuture<Void> done = CompletableFuture.runAsync(work, host.waiting::add);
        advance(name, host, 0);
        return done;
    }

    private synchronized void advance(String name, Host host, int ended) {
        host.running -= ended;
        if (host.running < RUNNING_PER_HOST && !host.waiting.isEmpty() && !pool.isShutdown()) {
            Runnable next = host.waiting.remove();
            host.running++;
            pool.execute(() -> {
                next.run(); // it keeps its failure for its future
                advance(name, host, 1);
            });
        } else if (host.running == 0) {
            hosts.remove(name);
        }
    }

    @Override
    public synchronized void close() {
        pool.shutdownNow();
    }
}

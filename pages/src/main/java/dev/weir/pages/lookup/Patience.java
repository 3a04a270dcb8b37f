package dev.weir.pages.lookup;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Lets only a few of the pages' workers wait long for one host, so that a slow one cannot take them all. */
final class Patience {
    static final int PER_HOST = 6;
    private static final int IN_ALL = 24;

    private final Duration brief;

    /** The host of each worker that has waited for longer than {@link #brief}. */
    private final List<String> waiting = new ArrayList<>();

    Patience(Duration brief) {
        this.brief = brief;
    }

    /** The answer must not fail. */
    <T> T await(String host, CompletableFuture<T> answer, Budget budget) {
        Optional<T> result =
                within(answer, isFull(host) ? Duration.ZERO : Collections.min(List.of(brief, budget.timeLeft())));
        if (result.isEmpty() && enter(host)) {
            try {
                result = within(answer, budget.timeLeft());
            } finally {
                leave(host);
            }
        }
        return result.orElseThrow(() -> Refusal.BUSY.because(host + " is slow to answer. Try again in a moment"));
    }

    synchronized boolean isFull(String host) {
        return Collections.frequency(waiting, host) >= PER_HOST;
    }

    private synchronized boolean enter(String host) {
        return waiting.size() < IN_ALL && !isFull(host) && waiting.add(host);
    }

    private synchronized void leave(String host) {
        waiting.remove(host);
    }

    private static <T> Optional<T> within(CompletableFuture<T> answer, Duration limit) {
        try {
            return Optional.of(answer.get(limit.toNanos(), TimeUnit.NANOSECONDS));
        } catch (TimeoutException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        }
    }
}

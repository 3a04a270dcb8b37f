package dev.weir.atproto.concurrent;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Delays that double from {@code first} to {@code longest}. */
public record Backoff(Duration first, Duration longest) {
    /** The delay after {@code failures} failures in a row, less up to a quarter so that retries do not fall in step. */
    public Duration after(int failures) {
        long doubled = first.toMillis() << Math.min(Math.max(failures - 1, 0), 30);
        long millis = Math.min(doubled, longest.toMillis());
        return Duration.ofMillis(millis - ThreadLocalRandom.current().nextLong(millis / 4 + 1));
    }
}

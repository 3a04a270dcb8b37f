package dev.weir.sandbox.memory;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.TimeUnit;

/** Makes maps that forget. */
public final class Recent {
    private Recent() {}

    /** An entry goes when its life has passed since it was put, or sooner if there are too many. */
    public static <V> ConcurrentMap<String, V> map(InstantSource clock, Duration life, int capacity) {
        return Caffeine.newBuilder()
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .expireAfterWrite(life)
                .maximumSize(capacity)
                .executor(Runnable::run)
                .<String, V>build()
                .asMap();
    }
}

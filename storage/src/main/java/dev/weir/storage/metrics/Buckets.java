package dev.weir.storage.metrics;

import java.time.Duration;
import java.util.stream.LongStream;

/** The bounds of histograms. They are fixed, so that the histograms of several processes can be added up. */
public enum Buckets {
    /** For a request or a transaction. */
    WORK,
    /** For the way through the whole pipeline, which an outage makes long. */
    DELAY;

    public Duration[] bounds() {
        LongStream millis = switch (this) {
            case WORK -> LongStream.of(2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000);
            case DELAY -> LongStream.of(50, 100, 250, 500, 1000, 2500, 5000, 15_000, 60_000, 300_000, 3_600_000);
        };
        return millis.mapToObj(Duration::ofMillis).toArray(Duration[]::new);
    }
}

package dev.weir.bench.load;

import java.util.Arrays;
import java.util.Locale;

/** How long each of many things took. */
public final class Latencies {
    private final long[] nanos;

    public Latencies(long[] nanos) {
        this.nanos = Arrays.stream(nanos).sorted().toArray();
    }

    /** The time that this share of them took at most. */
    public double millisAt(double share) {
        return nanos[(int) Math.ceil(share * nanos.length) - 1] / 1e6;
    }

    public double p99() {
        return millisAt(0.99);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "p50 %.1f ms, p99 %.1f ms, worst %.1f ms, of %d",
                millisAt(0.5),
                p99(),
                millisAt(1),
                nanos.length);
    }
}

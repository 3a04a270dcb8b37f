package dev.weir.bench.harness;

import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAccumulator;

/** Weighs a Weir every few seconds, until it is closed. */
public final class PeakMemory implements AutoCloseable {
    private static final int INTERVAL_SECONDS = 3;

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final DoubleAccumulator peak = new DoubleAccumulator(Math::max, 0);
    private final Footprint footprint;

    public PeakMemory(Subject weir) {
        footprint = weir.footprint();
        weighLater();
    }

    private void weighLater() {
        var unused = timer.schedule(
                () -> {
                    double peakSoFar = megabytes();
                    weighLater();
                    return peakSoFar;
                },
                INTERVAL_SECONDS,
                TimeUnit.SECONDS);
    }

    /** The most so far, now included. */
    public double megabytes() throws IOException {
        peak.accumulate(footprint.megabytes());
        return peak.get();
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}

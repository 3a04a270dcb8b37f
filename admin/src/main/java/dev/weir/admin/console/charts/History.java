package dev.weir.admin.console.charts;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The newest samples of every series. Any thread may use it. */
public final class History {
    static final int KEPT = 150;

    private record Sample(Duration time, Map<Series, Double> values) {
        double of(Series series) {
            return values.getOrDefault(series, Double.NaN);
        }
    }

    private final Deque<Sample> samples = new ArrayDeque<>();

    /** Times rise, from any origin. A series that is left out, or is NaN, could not be measured. */
    synchronized void add(Duration time, Map<Series, Double> values) {
        if (samples.size() == KEPT) {
            samples.removeFirst();
        }
        samples.addLast(new Sample(time, Map.copyOf(values)));
    }

    public synchronized Chart chart(Series series) {
        List<Chart.Point> points = new ArrayList<>();
        Sample before = null;
        for (Sample sample : samples) {
            double age = seconds(sample, samples.getLast());
            points.add(new Chart.Point(age, series.isCounter() ? rate(series, before, sample) : sample.of(series)));
            before = sample;
        }
        return new Chart(series, points);
    }

    /** A total that falls has begun again, and says nothing of the time between. */
    private static double rate(Series series, @Nullable Sample before, Sample after) {
        return before == null || after.of(series) < before.of(series)
                ? Double.NaN
                : (after.of(series) - before.of(series)) / seconds(before, after);
    }

    private static double seconds(Sample from, Sample to) {
        return to.time().minus(from.time()).toNanos() / 1e9;
    }
}

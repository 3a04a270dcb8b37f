package dev.weir.admin.console.charts;

import dev.weir.admin.status.IngestWatch;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fills a {@link History} from this process's metrics, and from the report of the ingest, wherever that runs. */
public final class Sampler implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sampler.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    private final History history = new History();
    private final StopSignal stop = new StopSignal();
    private final MeterRegistry metrics;
    private final IngestWatch ingest;

    public Sampler(MeterRegistry metrics, IngestWatch ingest) {
        this.metrics = metrics;
        this.ingest = ingest;
        Threads.start("console-sampler", () -> {
            do {
                Map<Series, Double> values = sample();
                history.add(Duration.ofNanos(System.nanoTime()), values);
            } while (stop.pause(INTERVAL));
        });
    }

    public History history() {
        return history;
    }

    private Map<Series, Double> sample() {
        Map<Series, Double> values = new EnumMap<>(Series.class);
        try {
            ingest.last().ifPresent(report -> {
                values.put(Series.FRAMES, (double) report.frames());
                values.put(Series.COMMITS, (double) report.verifiedCommits());
                values.put(
                        Series.REFUSALS,
                        report.refusals().values().stream()
                                .mapToDouble(count -> count)
                                .sum());
                values.put(Series.UNFINISHED, (double) report.now().unfinished());
            });
        } catch (RuntimeException e) {
            LOG.debug("Cannot sample ingest: {}", Supervisor.describe(e)); // the roles themselves log an outage
        }
        if (ingest.here().isPresent()) {
            values.put(Series.CURSOR_AGE, greatest("weir.cursor.age"));
            values.put(Series.ENTRIES, total("weir.log.entries", id -> true));
        }
        values.put(Series.RECORDS, total("weir.indexer.records", id -> true));
        values.put(Series.LAG, greatest("weir.indexer.lag.seconds"));
        values.put(Series.REQUESTS, total("weir.api.requests", id -> true));
        values.put(
                Series.FAILURES,
                total(
                        "weir.api.requests",
                        id -> String.valueOf(id.getTag("status")).startsWith("5")));
        return values;
    }

    /** NaN in a process that has no such meter. */
    private double total(String name, Predicate<Meter.Id> test) {
        Collection<Meter> meters = metrics.find(name).meters();
        return meters.isEmpty()
                ? Double.NaN
                : meters.stream()
                        .filter(meter -> test.test(meter.getId()))
                        .mapToDouble(Sampler::value)
                        .sum();
    }

    private double greatest(String name) {
        return metrics.find(name).meters().stream()
                .mapToDouble(Sampler::value)
                .max()
                .orElse(Double.NaN);
    }

    private static double value(Meter meter) {
        return meter.measure().iterator().next().getValue();
    }

    @Override
    public void close() {
        stop.raise();
    }
}

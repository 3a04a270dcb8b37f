package dev.weir.admin.survey;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps gauges up to date, each group on a thread of its own, so that a server which hangs holds up only its own. */
public final class Survey implements AutoCloseable {
    /** For the database that the pipeline is watched in: with fewer, a slow count could make a server look unreachable. */
    public static final int CONNECTIONS = 3;

    private static final Logger LOG = LoggerFactory.getLogger(Survey.class);
    private static final Duration OFTEN = Duration.ofSeconds(2);
    private static final Duration SELDOM = Duration.ofSeconds(5);

    /** A measurement that is slow is made less often, so that it takes no more than a fiftieth of the time. */
    private static final int REST_PER_WORK = 50;

    private final MeterRegistry registry;
    private final StopSignal stop = new StopSignal();
    private final Reading postgresUp;
    private final DiskGauges disks;

    /** Starts with the disk of the folder. */
    public Survey(MeterRegistry registry, Path folder) {
        this.registry = registry;
        postgresUp = new Reading(
                registry, "weir.postgres.up", "1 while this process gets answers from PostgreSQL", "server");
        disks = new DiskGauges(registry);
        repeat("disk", OFTEN, disks.local(folder));
    }

    /** Exports whether a server answers. The pool must be one for reading that nothing else can exhaust. */
    public Survey watch(String server, Database database) {
        repeat(server, OFTEN, new Gauges() {
            @Override
            public void measure() {
                database.run(sql -> sql.execute("SELECT 1"));
                postgresUp.set(1, server);
            }

            @Override
            public void failed() {
                postgresUp.set(0, server);
            }
        });
        return this;
    }

    /** Exports whether Kafka answers, and what all processes share: lags, queues and sizes. */
    public Survey watchPipeline(Database database, Log log) {
        repeat("lag", OFTEN, new LagGauges(registry, database, log));
        repeat("tables", SELDOM, new TableGauges(registry, database));
        repeat("brokers", SELDOM, disks.brokers(log));
        return this;
    }

    /** The first measurement is made before it returns, so that the first scrape has every series. */
    private void repeat(String name, Duration interval, Gauges gauges) {
        measure(name, gauges);
        Threads.start("survey-" + name, () -> {
            Duration rest = interval;
            while (stop.pause(rest)) {
                Duration earned = measure(name, gauges).multipliedBy(REST_PER_WORK);
                rest = interval.equals(SELDOM) && earned.compareTo(interval) > 0 ? earned : interval;
            }
        });
    }

    /** Returns the time that it took, or zero if it failed. The roles themselves log an outage. */
    private static Duration measure(String name, Gauges gauges) {
        long started = System.nanoTime();
        try {
            gauges.measure();
            return Duration.ofNanos(System.nanoTime() - started);
        } catch (RuntimeException e) {
            LOG.debug("Cannot measure {}: {}", name, Supervisor.describe(e));
            gauges.failed();
            return Duration.ZERO;
        }
    }

    /** It does not wait: a measurement changes nothing, and ends when its pool or its client is closed. */
    @Override
    public void close() {
        stop.raise();
    }
}

package dev.weir.ingest;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.ingest.identity.Identities;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.ingest.moderation.Labelers;
import dev.weir.ingest.resync.Downloads;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The ingest role. It keeps going until it is closed: after any failure it starts again from what is stored. */
public final class Ingest implements AutoCloseable {
    private final IngestMetrics metrics;
    private final Supervisor supervisor;
    private volatile @Nullable IngestRun run;

    /** Repositories that do not fit in memory are kept in the folder {@code scratch} while they are read. */
    public Ingest(
            IngestSettings settings,
            Database database,
            Log log,
            Identities identities,
            Labelers labelers,
            Path scratch,
            MeterRegistry registry) {
        Downloads downloads = new Downloads(identities.repositories(), scratch);
        metrics = new IngestMetrics(registry);
        supervisor = new Supervisor("Ingest", stop -> {
            while (!stop.isRaised()) {
                try (IngestRun next =
                        new IngestRun(settings, database, log, identities, labelers, downloads, metrics)) {
                    run = next;
                    next.runUntil(stop);
                } finally {
                    run = null;
                }
            }
        });
        Gauge.builder("weir.ingest.unfinished", () -> status().unfinished())
                .description("Frames and look-ups whose outcome is not yet in the log")
                .register(registry);
        for (IngestStatus.Phase phase : EnumSet.complementOf(EnumSet.of(IngestStatus.Phase.ABSENT))) {
            Gauge.builder("weir.ingest.state", () -> status().phase() == phase ? 1 : 0)
                    .description("1 for the state that this ingest is in")
                    .tag("state", phase.name().toLowerCase(Locale.ROOT))
                    .register(registry);
        }
        Gauge.builder("weir.relay.connected", () -> status().connected() ? 1 : 0)
                .description("1 while the firehose is connected")
                .register(registry);
    }

    public IngestStatus status() {
        IngestRun current = run;
        return current == null ? new IngestStatus(IngestStatus.Phase.STARTING, false, 0, null) : current.status();
    }

    public IngestReport report() {
        return IngestReport.of(status(), metrics);
    }

    /** Why it last had to start again; empty if it never has. */
    public String lastFailure() {
        return supervisor.lastProblem();
    }

    public IngestMetrics metrics() {
        return metrics;
    }

    @Override
    public void close() {
        supervisor.close();
    }
}

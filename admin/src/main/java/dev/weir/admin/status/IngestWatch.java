package dev.weir.admin.status;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.ingest.Ingest;
import dev.weir.ingest.IngestReport;
import dev.weir.ingest.IngestStatus;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Learns what the log's ingest is doing, whichever process that is.
 *
 * @param own null if this process does not have the role
 */
public record IngestWatch(Database database, @Nullable Ingest own) {
    private static final Duration GLANCE = Duration.ofMillis(20);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);

    /**
     * As it was at some moment after the call. A standby gives the figures of the ingest that it stands by for.
     *
     * @throws HttpError if this process's own is starting
     */
    public IngestReport now() {
        IngestReport local = own == null ? null : own.report();
        if (own != null && local != null && local.now().phase() == IngestStatus.Phase.STARTING) {
            throw HttpError.unavailable(
                    "Ingest is starting" + (own.lastFailure().isEmpty() ? "" : " again, after: " + own.lastFailure()));
        } else if (local != null && local.now().phase() == IngestStatus.Phase.RUNNING) {
            return local;
        }
        IngestReport other = elsewhere();
        IngestStatus status = other.now();
        return local == null
                ? other
                : other.with(new IngestStatus(
                        IngestStatus.Phase.STANDBY, status.connected(), status.unfinished(), status.relayProblem()));
    }

    /** This process's report, if it is the running ingest. */
    public Optional<IngestReport> here() {
        return Optional.ofNullable(own)
                .map(Ingest::report)
                .filter(report -> report.now().phase() == IngestStatus.Phase.RUNNING);
    }

    /** The running ingest's last report, without a wait for the next. Empty if no process is the ingest. */
    public Optional<IngestReport> last() {
        return here().or(() -> database.call(sql -> IngestReport.isExpected(sql, database.prefix())
                ? IngestReport.load(sql).map(IngestReport.Stored::report)
                : Optional.<IngestReport>empty()));
    }

    /** Whether any ingest is reading the relay. */
    public boolean isConnected() {
        return (own != null && own.status().connected()) || elsewhere().now().connected();
    }

    /** The next report may have been measured before this call, so it takes the one after. */
    private IngestReport elsewhere() {
        long seen = database.call(IngestReport::load)
                .map(IngestReport.Stored::number)
                .orElse(0L);
        long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
        while (database.call(sql -> IngestReport.isExpected(sql, database.prefix()))) {
            Optional<IngestReport.Stored> fresh =
                    database.call(IngestReport::load).filter(stored -> stored.number() > seen + 1);
            if (fresh.isPresent()) {
                return fresh.get().report();
            } else if (System.nanoTime() - deadline > 0 || !new StopSignal().pause(GLANCE)) {
                return without(new IngestStatus(IngestStatus.Phase.STARTING, false, 1, null));
            }
        }
        return without(new IngestStatus(IngestStatus.Phase.ABSENT, false, 0, "no process is the ingest of this log"));
    }

    private static IngestReport without(IngestStatus status) {
        return new IngestReport(status, 0, 0, Map.of());
    }
}

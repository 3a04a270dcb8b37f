package dev.weir.ingest;

import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.ingest.metrics.IngestMetrics;
import dev.weir.storage.Prefix;
import dev.weir.storage.postgres.SessionLock;
import dev.weir.storage.postgres.Sql;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What an ingest is doing, and what it has counted since its process started. The running one stores this a few times a
 * second, so that the admin port of any process can give it.
 */
public record IngestReport(IngestStatus now, long frames, long verifiedCommits, Map<RefusalReason, Long> refusals) {
    static final String LOCK = "ingest";

    /** A stored report, and a number that rises with each. */
    public record Stored(long number, IngestReport report) {}

    static IngestReport of(IngestStatus now, IngestMetrics counts) {
        return new IngestReport(now, counts.framesReceived(), counts.commitsVerified(), counts.refusals());
    }

    /** Whether some process is the ingest of the log, or is becoming it. */
    public static boolean isExpected(Sql sql, Prefix prefix) {
        return SessionLock.holders(sql, prefix, LOCK) > 0;
    }

    public IngestReport with(IngestStatus status) {
        return new IngestReport(status, frames, verifiedCommits, refusals);
    }

    void store(Sql sql) {
        sql.update(
                """
                INSERT INTO ingest_report VALUES (true, 1, ?, ?, ?, ?, ?, ?::text[], ?::bigint[])
                ON CONFLICT (singleton) DO UPDATE SET number = ingest_report.number + 1, connected = excluded.connected,
                  unfinished = excluded.unfinished, problem = excluded.problem, frames = excluded.frames,
                  verified = excluded.verified, reasons = excluded.reasons, refusals = excluded.refusals""",
                now.connected(),
                now.unfinished(),
                now.relayProblem() == null ? null : Quoting.oneLine(now.relayProblem(), 1000),
                frames,
                verifiedCommits,
                Sql.texts(refusals.keySet(), RefusalReason::label),
                Sql.longs(refusals.values(), count -> count));
    }

    public static Optional<Stored> load(Sql sql) {
        return sql.first(
                "SELECT number, connected, unfinished, problem, frames, verified, reasons, refusals FROM ingest_report",
                row -> {
                    List<String> reasons = List.of((String[]) row.getArray(7).getArray());
                    Long[] counts = (Long[]) row.getArray(8).getArray();
                    Map<RefusalReason, Long> refusals = new EnumMap<>(RefusalReason.class);
                    Stream.of(RefusalReason.values())
                            .filter(reason -> reasons.contains(reason.label()))
                            .forEach(reason -> refusals.put(reason, counts[reasons.indexOf(reason.label())]));
                    IngestStatus now = new IngestStatus(
                            IngestStatus.Phase.RUNNING, row.getBoolean(2), row.getInt(3), row.getString(4));
                    return new Stored(row.getLong(1), new IngestReport(now, row.getLong(5), row.getLong(6), refusals));
                });
    }
}

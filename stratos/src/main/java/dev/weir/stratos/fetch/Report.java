package dev.weir.stratos.fetch;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How fetching from a service goes. The process that fetches writes it down for all the others.
 *
 * @param members those whose commits are followed
 * @param connected those of them whose socket is open
 * @param streamProblem why the stream of enrolments, or else that of some member, last failed
 * @param fetchProblem why asking for records last failed
 */
public record Report(
        boolean isStreaming,
        int members,
        int connected,
        @Nullable String streamProblem,
        @Nullable String fetchProblem) {
    /** Empty while no process fetches. */
    public static Optional<Report> read(Sql sql, Did service) {
        return sql.first(
                """
                SELECT streaming, members, connected, stream_problem, fetch_problem FROM stratos_reports
                WHERE service = ? AND written_at > now() - interval '10 seconds'""",
                row -> new Report(row.getBoolean(1), row.getInt(2), row.getInt(3), row.getString(4), row.getString(5)),
                service.value());
    }

    /** Those of all services from which some process fetches, as {@code /status} shows them. */
    public static List<MapValue> describeAll(Sql sql) {
        return sql
                .list("SELECT service FROM stratos_reports ORDER BY service", row -> new Did(row.getString(1)))
                .stream()
                .flatMap(service -> read(sql, service).map(report -> report.describe(sql, service)).stream())
                .toList();
    }

    private MapValue describe(Sql sql, Did service) {
        MapValue.Builder lacking = MapValue.builder();
        Miss.count(sql, service).forEach((outcome, count) -> lacking.put(outcome.label(), count));
        return MapValue.builder()
                .putText("did", service)
                .put("streaming", isStreaming)
                .put("members", members)
                .put("connected", connected)
                .putText("streamProblem", streamProblem)
                .putText("fetchProblem", fetchProblem)
                .put("lacking", lacking.build())
                .build();
    }

    void write(Sql sql, Did service) {
        sql.update("DELETE FROM stratos_reports WHERE service = ?", service.value());
        sql.update(
                "INSERT INTO stratos_reports VALUES (?, ?, ?, ?, ?, ?, now())",
                service.value(),
                isStreaming,
                members,
                connected,
                streamProblem,
                fetchProblem);
    }
}

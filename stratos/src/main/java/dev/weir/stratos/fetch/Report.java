package dev.weir.stratos.fetch;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How fetching from a service goes. The process that fetches writes it down for all the others.
 *
 * @param hasStream false once the service has answered that it has none
 * @param members those whose commits are followed
 * @param connected those of them whose socket is open
 * @param streamProblem why the stream of enrolments, or else that of some member, last failed
 * @param fetchProblem why asking for records last failed
 */
public record Report(
        boolean hasStream,
        boolean isStreaming,
        int members,
        int connected,
        @Nullable String streamProblem,
        @Nullable String fetchProblem) {
    private static final String AWAITED = "awaited";

    /** Empty while no process fetches. */
    public static Optional<Report> read(Sql sql, Did service) {
        return sql.first(
                """
                SELECT has_stream, streaming, members, connected, stream_problem, fetch_problem FROM stratos_reports
                WHERE service = ? AND written_at > now() - interval '10 seconds'""",
                row -> new Report(
                        row.getBoolean(1),
                        row.getBoolean(2),
                        row.getInt(3),
                        row.getInt(4),
                        row.getString(5),
                        row.getString(6)),
                service.value());
    }

    /** Those of all services from which some process fetches, as {@code /status} shows them. */
    public static List<MapValue> describeAll(Sql sql, Collection<LiveApp> apps) {
        return sql
                .list("SELECT service FROM stratos_reports ORDER BY service", row -> new Did(row.getString(1)))
                .stream()
                .flatMap(service -> read(sql, service).map(report -> report.describe(sql, apps, service)).stream())
                .toList();
    }

    /** Whether one of those descriptions says that content is about to come. */
    public static boolean awaitsContent(MapValue description) {
        return description.integer(AWAITED) > 0;
    }

    private MapValue describe(Sql sql, Collection<LiveApp> apps, Did service) {
        boolean isDown = fetchProblem != null && connected == 0;
        MapValue.Builder lacking = MapValue.builder();
        Miss.count(sql, service).forEach((outcome, count) -> lacking.put(outcome.label(), count));
        return MapValue.builder()
                .putText("did", service)
                .put("streaming", isStreaming)
                .put("members", members)
                .put("connected", connected)
                .putText("streamProblem", streamProblem)
                .putText("fetchProblem", fetchProblem)
                .put(AWAITED, isDown ? 0 : Arrivals.count(sql, apps, service, hasStream))
                .put("lacking", lacking.build())
                .build();
    }

    void write(Sql sql, Did service) {
        sql.update("DELETE FROM stratos_reports WHERE service = ?", service.value());
        sql.update(
                "INSERT INTO stratos_reports VALUES (?, ?, ?, ?, ?, ?, ?, now())",
                service.value(),
                hasStream,
                isStreaming,
                members,
                connected,
                streamProblem,
                fetchProblem);
    }
}

package dev.weir.admin.status;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.storage.postgres.Sql;
import java.util.List;

/** Names the sessions whose locks keep an indexer from an app's tables. */
final class LockWaits {
    /** A wait for a row is on no relation, so the schema is told by the tables that the waiting transaction has touched. */
    private static final String BLOCKERS = """
            SELECT DISTINCT n.nspname, b.pid, concat_ws(', ', 'user ' || b.usename, nullif(b.application_name, ''))
            FROM pg_stat_activity w
            JOIN pg_stat_activity b ON b.pid = ANY (pg_blocking_pids(w.pid)) AND b.application_name <> w.application_name
            JOIN pg_locks l ON l.pid = w.pid
            JOIN pg_class c ON c.oid = l.relation
            JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE w.pid = ?
            ORDER BY 1, 2""";

    private static final String WAITING = """
            SELECT pid FROM pg_stat_activity
            WHERE datname = current_database() AND application_name = 'weir-indexer' AND wait_event_type = 'Lock'
              AND query_start < clock_timestamp() - interval '1 second'""";

    private record Blocker(String schema, int pid, String who) {}

    private LockWaits() {}

    /** A sentence for each app and session. Waits of under a second are usual, and are left out. */
    static List<String> describe(Sql sql, List<Status.App> apps) {
        return sql.list(WAITING, row -> row.getInt(1)).stream()
                .flatMap(waiting -> sql
                        .list(BLOCKERS, row -> new Blocker(row.getString(1), row.getInt(2), row.getString(3)), waiting)
                        .stream())
                .flatMap(blocker -> apps.stream()
                        .map(Status.App::generation)
                        .filter(generation -> generation.schema().equals(blocker.schema()))
                        .map(generation -> sentence(generation.app(), blocker)))
                .distinct()
                .toList();
    }

    private static String sentence(String app, Blocker blocker) {
        return ("Indexing %s waits for a lock of PostgreSQL's process %s (%s). End its transaction, or run there:"
                        + " SELECT pg_terminate_backend(%s)")
                .formatted(app, blocker.pid(), Quoting.oneLine(blocker.who(), 200), blocker.pid());
    }
}

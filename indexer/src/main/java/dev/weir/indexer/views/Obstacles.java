package dev.weir.indexer.views;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Asks PostgreSQL's catalog who is in the way of a change, so that a message can name them. */
public final class Obstacles {
    private static final int MAX_NAMED = 5;

    /** What depends on the relations in {@code mine}, or on their row types. A view is named, and not its rule. */
    private static final String DEPENDENTS = """
            SELECT DISTINCT o.type || ' ' || o.identity FROM pg_class mine
            JOIN pg_depend d ON d.deptype = 'n' AND (d.refclassid, d.refobjid)
              IN (('pg_class'::regclass, mine.oid), ('pg_type'::regclass, mine.reltype))
            LEFT JOIN pg_rewrite r ON d.classid = 'pg_rewrite'::regclass AND r.oid = d.objid,
            pg_identify_object(CASE WHEN r.oid IS NULL THEN d.classid ELSE 'pg_class'::regclass::oid END,
                               coalesce(r.ev_class, d.objid), 0) o
            WHERE r.ev_class IS DISTINCT FROM mine.oid AND %s
            ORDER BY 1""";

    private Obstacles() {}

    static List<String> dependents(Sql sql, String relation) {
        return sql.list(DEPENDENTS.formatted("mine.oid = to_regclass(?)"), row -> row.getString(1), relation);
    }

    static List<String> usersOfColumn(Sql sql, String relation, int number) {
        return sql.list(
                DEPENDENTS.formatted("mine.oid = to_regclass(?) AND d.refobjsubid = ?"),
                row -> row.getString(1),
                relation,
                number);
    }

    /** Why a statement on a relation, or with a null name on all of a schema's, has failed. Needs a new transaction. */
    public static String explain(Sql sql, String schema, @Nullable String name, StorageException failure) {
        String which = "mine.relnamespace = to_regnamespace(?) AND mine.relname = coalesce(?::name, mine.relname)";
        if (failure.sqlState().equals("55P03")) {
            List<String> sessions = sql.list("""
                    SELECT DISTINCT format('process %%s (user %%s%%s)', l.pid, a.usename, ', ' || nullif(a.application_name, ''))
                    FROM pg_class mine JOIN pg_locks l ON l.relation = mine.oid JOIN pg_stat_activity a ON a.pid = l.pid
                    WHERE l.granted AND a.datname = current_database() AND l.pid <> pg_backend_pid() AND %s
                    ORDER BY 1""".formatted(which), row -> row.getString(1), Layout.quote(schema), name);
            return sessions.isEmpty()
                    ? "a transaction was reading it. Weir tries again"
                    : "it is held by an open transaction of " + list(sessions) + ". Weir goes on when that ends";
        }
        List<String> dependents = failure.sqlState().equals("2BP01")
                ? sql.list(DEPENDENTS.formatted(which), row -> row.getString(1), Layout.quote(schema), name)
                : List.of();
        return dependents.isEmpty()
                ? Supervisor.describe(failure)
                : "it is used by " + list(dependents) + ". Drop or change that, and Weir goes on";
    }

    static String list(List<String> names) {
        return Quoting.oneLine(names.stream().limit(MAX_NAMED).collect(joining(", ")), 1000)
                + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "");
    }
}

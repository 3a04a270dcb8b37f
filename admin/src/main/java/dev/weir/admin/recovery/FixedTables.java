package dev.weir.admin.recovery;

import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.postgres.Sql;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/** Copies the fixed tables out and in. A new table is copied unless it is unlogged or named here, so none can be forgotten. */
final class FixedTables {
    /** These are rebuilt from the log, or belong to one topic or one server. An old session has spent tokens, or was signed out. */
    private static final List<String> LEFT_OUT = List.of(
            "flyway_schema_history",
            "log_identity",
            "log_rebuild",
            "reader_offsets",
            "arrears",
            "records",
            "change_lanes",
            "changes",
            "labels",
            "takedowns",
            "sql_views",
            "sql_reader",
            "sign_ins",
            "sessions");

    private FixedTables() {}

    /** In the order of their making, which puts a table before those that refer to it. */
    static List<String> names(Sql sql) {
        return sql.list("""
                SELECT relname FROM pg_class WHERE relkind = 'r' AND relpersistence = 'p' AND relname <> ALL (?::text[])
                  AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema()) ORDER BY oid""", row -> row.getString(1), Sql.texts(LEFT_OUT));
    }

    static void write(Sql sql, String table, OutputStream out) throws IOException {
        sql.copyOut(Layout.quote(table), out);
    }

    static void replace(Sql sql, String table, InputStream in) throws IOException {
        String name = Layout.quote(table);
        sql.execute("DELETE FROM " + name);
        sql.copyIn(name, in);
        for (String column : sql.list(
                "SELECT attname FROM pg_attribute WHERE attrelid = ?::regclass AND attidentity <> ''",
                row -> row.getString(1),
                name)) {
            sql.list(
                    "SELECT setval(pg_get_serial_sequence(?, ?), coalesce(max(%s), 0) + 1, false) FROM %s"
                            .formatted(Layout.quote(column), name),
                    row -> true,
                    name,
                    column);
        }
    }
}

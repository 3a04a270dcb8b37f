package dev.weir.indexer.views;

import static java.util.Objects.requireNonNull;

import dev.weir.indexer.tables.BuiltApp;
import dev.weir.lexicons.tables.Column;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Points one view at one table of a generation, and keeps what people have built on the view. */
final class TableView {
    private static final List<String> BUILT_IN =
            List.of("_uri", "_author", "_handle", "_rkey", "_cid", "_time", "_indexed_at");

    /** Of two accounts that claim a handle, the one that was verified later has it, as in the API. */
    private static final String HANDLE = """
            (SELECT a.handle FROM %1$s a WHERE a._author = t._author AND NOT EXISTS (
              SELECT FROM %1$s o WHERE o.handle = a.handle
                AND (o.handle_verified_ms, o._author) > (a.handle_verified_ms, a._author)))""";

    /** A column of a view or a table. Its type includes its collation, which a view cannot change either. */
    private record Attribute(int number, String name, String type) {}

    /** Something of somebody's own would break. The message names it. */
    static final class InTheWayException extends RuntimeException {
        InTheWayException(String message) {
            super(message);
        }
    }

    private final Sql sql;
    private final String view;
    private final String source;
    private final String accounts;

    /** The type of each column that the view should have, in the order for a new one. */
    private final Map<String, String> wanted = new LinkedHashMap<>();

    TableView(Sql sql, String schema, BuiltApp app, Table table) {
        this.sql = sql;
        view = Layout.quote(schema, table.sqlName());
        source = app.table(table.sqlName());
        accounts = app.table(Layout.ACCOUNTS);
        Map<String, String> types =
                attributes(source).stream().collect(Collectors.toMap(Attribute::name, Attribute::type));
        types.put("_handle", types.get("_author"));
        Stream.concat(BUILT_IN.stream(), table.columns().stream().map(Column::name))
                .forEach(name -> wanted.put(name, requireNonNull(types.get(name), name)));
    }

    private List<Attribute> attributes(String relation) {
        return sql.list("""
                SELECT attnum, attname, format_type(atttypid, atttypmod)
                  || CASE attcollation WHEN 0 THEN '' ELSE ' COLLATE ' || attcollation::regcollation END
                FROM pg_attribute WHERE attrelid = ?::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum""", row -> new Attribute(row.getInt(1), row.getString(2), row.getString(3)), relation);
    }

    void create() {
        if (sql.first("SELECT true WHERE to_regclass(?) IS NOT NULL", row -> true, view)
                .isPresent()) {
            throw new InTheWayException("something that is not Weir's has that name. Rename it, and Weir goes on");
        }
        define("CREATE", wanted.keySet().stream().map(this::select).toList());
    }

    /** PostgreSQL replaces a view in place only if its columns keep their order and types, so new ones go last. */
    void replace() {
        List<Attribute> present = attributes(view);
        if (!present.stream().allMatch(this::isWanted)
                && Obstacles.dependents(sql, view).isEmpty()) {
            Grants grants = Grants.read(sql, view);
            sql.execute("DROP VIEW " + view);
            create();
            grants.restore(sql, wanted.keySet());
            return;
        }
        List<String> selected = new ArrayList<>();
        present.forEach(column -> selected.add(isWanted(column) ? select(column.name()) : blankOut(column)));
        wanted.keySet().stream()
                .map(this::select)
                .filter(column -> !selected.contains(column))
                .forEach(selected::add);
        define("CREATE OR REPLACE", selected);
    }

    private boolean isWanted(Attribute column) {
        return column.type().equals(wanted.get(column.name()));
    }

    /** A view that others depend on cannot lose a column. One that they do not use stays, empty and under another name. */
    private String blankOut(Attribute column) {
        List<String> users = Obstacles.usersOfColumn(sql, view, column.number());
        if (!users.isEmpty()) {
            throw new InTheWayException("its column " + column.name()
                    + (wanted.containsKey(column.name()) ? " changes its type" : " is gone") + ", and is used by "
                    + Obstacles.list(users) + ". Drop or change that, and Weir goes on");
        }
        String name = "_gone_" + column.number();
        if (!name.equals(column.name())) {
            sql.execute("ALTER VIEW " + view + " RENAME COLUMN " + Layout.quote(column.name()) + " TO " + name);
        }
        return "NULL::" + column.type() + " AS " + name;
    }

    private String select(String column) {
        return column.equals("_handle") ? HANDLE.formatted(accounts) + " AS _handle" : "t." + Layout.quote(column);
    }

    private void define(String verb, List<String> columns) {
        sql.execute("%s VIEW %s AS SELECT %s FROM %s t WHERE %s"
                .formatted(verb, view, String.join(", ", columns), source, Layout.visible("t.", null)));
    }
}

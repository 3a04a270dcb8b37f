package dev.weir.indexer.tables;

import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.tables.Index;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.Sql;
import java.util.stream.Collectors;

/** Creates and drops the tables of one generation. */
public final class GenerationSchema {
    private GenerationSchema() {}

    public static void create(Sql sql, String schema, AppPlan plan) {
        sql.execute("CREATE SCHEMA " + Layout.quote(schema));
        NamedBlobs.create(sql, schema);
        new Accounts(schema).create(sql);
        new Quarantine(schema).create(sql);
        new Labels(schema).create(sql);
        new Revisions(schema).create(sql);
        new Vocabulary(schema).create(sql);
        for (Table table : plan.tables()) {
            String name = Layout.quote(schema, table.sqlName());
            // A row that fits in a page stays as it is, since compressing it costs more time than it saves.
            sql.execute("CREATE TABLE " + name + " (" + new RowFormat(table).definitions()
                    + ") WITH (toast_tuple_target = 8160)");
            table.elements().forEach(elements -> new Elements(schema, elements).create(sql));
        }
        Extras extras = plan.extras();
        extras.counters().forEach(counter -> Counters.create(sql, schema, counter, extras));
        if (extras.hasNames()) {
            new AccountNames(schema, plan).create(sql);
        }
        // After all tables, since PostgreSQL names each index itself and must steer clear of their names.
        plan.tables().forEach(table -> index(sql, Layout.quote(schema, table.sqlName()), table));
    }

    private static void index(Sql sql, String name, Table table) {
        sql.execute("ALTER TABLE " + name + " ADD PRIMARY KEY (_uri)");
        for (Index index : table.indexes()) {
            sql.execute("CREATE INDEX ON %s (%s) WHERE %s"
                    .formatted(
                            name,
                            index.columns().stream().map(Layout::quote).collect(Collectors.joining(", ")),
                            Layout.visible("", index.membership())));
        }
        Contest.allOf(name, table).forEach(contest -> contest.createIndex(sql));
        table.searches().forEach(search -> indexWords(sql, name, search.name()));
    }

    /** Every search reads all that is pending, so that is the least that PostgreSQL allows. */
    static void indexWords(Sql sql, String table, String column) {
        sql.execute("CREATE INDEX ON %s USING gin (%s) WITH (gin_pending_list_limit = 64)"
                .formatted(table, Layout.quote(column)));
    }

    /** Never cascades: it fails, and drops nothing, while a reader holds a table or somebody's view depends on one. */
    public static void drop(Sql sql, String schema) {
        sql.execute("SET LOCAL lock_timeout = '1s'");
        for (String table :
                sql.list("SELECT tablename FROM pg_tables WHERE schemaname = ?", row -> row.getString(1), schema)) {
            sql.execute("DROP TABLE " + Layout.quote(schema, table));
        }
        sql.execute("DROP SCHEMA IF EXISTS " + Layout.quote(schema));
    }
}

package dev.weir.indexer.tables;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.tables.ElementTable;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.postgres.CopyRows;
import dev.weir.storage.postgres.Sql;
import java.util.HashSet;
import java.util.List;

/** Keeps an {@link ElementTable} level with its records. */
record Elements(String schema, ElementTable plan) {
    private String table() {
        return Layout.quote(schema, plan.sqlName());
    }

    void create(Sql sql) {
        sql.execute("""
                CREATE TABLE %1$s (_value %2$s NOT NULL, _sort %3$s NOT NULL, _uri text COLLATE "C" NOT NULL);
                CREATE INDEX ON %1$s (_value, _sort, _uri);
                CREATE INDEX ON %1$s (_uri)""".formatted(
                        table(),
                        RowFormat.keyType(plan.key().type().sqlType()),
                        RowFormat.keyType(plan.sort().type().sqlType())));
    }

    void replace(Sql sql, List<Row> removed, List<NewRow> arriving) {
        if (!removed.isEmpty()) {
            sql.update(
                    "DELETE FROM " + table() + " WHERE _uri = ANY (?::text[])",
                    Sql.texts(removed, row -> row.facts().uri()));
        }
        CopyRows copy = new CopyRows();
        boolean hasAny = false;
        for (NewRow row : arriving) {
            for (Value value : new HashSet<>(plan.key().all(row.facts()))) {
                RowFormat.write(copy.row(3), plan.key().type().sqlType(), value);
                RowFormat.write(copy, plan.sort().type().sqlType(), plan.sort().of(row.facts()));
                copy.text(row.facts().uri().toString());
                hasAny = true;
            }
        }
        if (hasAny) {
            sql.copy(table(), copy);
        }
    }
}

package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.CopyRows;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.List;

/** A generation's table of the records that were signed but are not valid, each whole and with its reason. */
final class Quarantine {
    /** A record that {@code table} cannot take. */
    record Rejected(Table table, RecordUri uri, Bytes block, long enteredMicros, Violation violation) {}

    private final String table;

    Quarantine(String schema) {
        table = Layout.quote(schema, Layout.QUARANTINE);
    }

    void create(Sql sql) {
        sql.execute("""
                CREATE TABLE %s (
                    _uri        text COLLATE "C" NOT NULL,
                    table_name  text NOT NULL,
                    path        text NOT NULL,
                    problem     text NOT NULL,
                    place       text NOT NULL,
                    rule        text NOT NULL,
                    _cid        text NOT NULL,
                    _indexed_at timestamptz NOT NULL,
                    _record     bytea NOT NULL,
                    PRIMARY KEY (_uri, table_name))""".formatted(table));
    }

    /** Forgets the earlier versions of the {@code changed} records, and keeps the {@code rejected} ones. */
    void replace(Sql sql, Collection<RecordUri> changed, List<Rejected> rejected) {
        if (!changed.isEmpty()
                && sql.first("SELECT true FROM " + table + " LIMIT 1", row -> true)
                        .isPresent()) {
            sql.update("DELETE FROM " + table + " WHERE _uri = ANY (?::text[])", Sql.texts(changed));
        }
        if (!rejected.isEmpty()) {
            CopyRows rows = new CopyRows();
            rejected.forEach(record -> rows.row(9)
                    .text(record.uri().toString())
                    .text(record.table().name())
                    .text(RowFormat.storable(record.violation().path()))
                    .text(RowFormat.storable(record.violation().problem()))
                    .text(RowFormat.storable(record.violation().place()))
                    .text(record.violation().constraint())
                    .text(Cid.ofBlock(record.block()).toString())
                    .timestamp(record.enteredMicros())
                    .bytes(record.block()));
            sql.copy(table, rows);
        }
    }
}

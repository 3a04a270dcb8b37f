package dev.weir.indexer.tables;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.CopyRows;
import dev.weir.storage.postgres.Sql;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Keeps {@link Layout#BLOBS} level with one table. Records that name no blob cost no statement. */
record NamedBlobs(String schema, Table table) {
    private record Naming(Cid cid, RecordUri uri) {}

    static void create(Sql sql, String schema) {
        sql.execute("""
                CREATE TABLE %s (
                    _cid       text COLLATE "C",
                    _uri       text COLLATE "C",
                    table_name text COLLATE "C",
                    PRIMARY KEY (_cid, _uri, table_name))""".formatted(Layout.quote(schema, Layout.BLOBS)));
    }

    void replace(Sql sql, List<Row> removed, List<NewRow> arriving) {
        List<Naming> gone = namings(removed, Row::facts);
        if (!gone.isEmpty()) {
            sql.update(
                    """
                    DELETE FROM %1$s WHERE ctid = ANY (ARRAY(
                        SELECT (SELECT ctid FROM %1$s WHERE _cid = gone.cid AND _uri = gone.uri AND table_name = ?)
                        FROM unnest(?::text[], ?::text[]) gone(cid, uri)))""".formatted(Layout.quote(schema, Layout.BLOBS)),
                    table.name(),
                    Sql.texts(gone, Naming::cid),
                    Sql.texts(gone, Naming::uri));
        }
        List<Naming> added = namings(arriving, NewRow::facts);
        if (!added.isEmpty()) {
            CopyRows rows = new CopyRows();
            added.forEach(naming -> rows.row(3)
                    .text(naming.cid().toString())
                    .text(naming.uri().toString())
                    .text(table.name()));
            sql.copy(Layout.quote(schema, Layout.BLOBS), rows);
        }
    }

    private static <T> List<Naming> namings(List<T> rows, Function<T, Facts> factsOf) {
        Set<Naming> namings = new LinkedHashSet<>();
        for (T row : rows) {
            Facts facts = factsOf.apply(row);
            for (BlobRef blob : BlobRef.allIn(facts.record())) {
                namings.add(new Naming(blob.cid(), facts.uri()));
            }
        }
        return List.copyOf(namings);
    }
}

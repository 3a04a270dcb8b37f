package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.plan.Key;
import dev.weir.lexicons.plan.Layout;
import dev.weir.lexicons.plan.Membership;
import dev.weir.lexicons.plan.SqlType;
import dev.weir.lexicons.plan.Table;
import dev.weir.storage.postgres.CopyRows;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns of a record table. Each is declared once, with its type and its value, for both DDL and COPY. */
final class RowFormat {
    private record Cell(String name, SqlType type, String constraint, Function<NewRow, @Nullable Value> value) {}

    private static final String REQUIRED = " NOT NULL";
    /** Keys compare as bytes, so that an order does not depend on the server's locale. */
    private static final String BYTEWISE = " COLLATE \"C\"";

    private final List<Cell> cells = new ArrayList<>();

    RowFormat(Table table) {
        for (Key key : Key.Builtin.values()) {
            addKey(key, REQUIRED);
        }
        add(
                "_cid",
                SqlType.TEXT,
                REQUIRED,
                row -> new Value.Text(Cid.ofBlock(row.block()).toString()));
        add("_indexed_at", SqlType.TIMESTAMPTZ, REQUIRED, row -> new Value.Int(row.enteredMicros()));
        add(
                "_hidden",
                SqlType.BOOLEAN,
                REQUIRED,
                row -> new Value.Bool(row.row().hidden()));
        for (Membership membership : table.memberships()) {
            add(
                    membership.flag(),
                    SqlType.BOOLEAN,
                    REQUIRED,
                    row -> new Value.Bool(row.row().isIn(membership)));
            if (!membership.unique().isEmpty()) {
                add(membership.groupColumn(), SqlType.BYTEA, "", row -> membership.groupOf(row.facts()));
            }
        }
        table.keys().forEach(key -> addKey(key, ""));
        table.sortKeys().forEach(key -> add(key.column(), SqlType.BYTEA, REQUIRED, row -> key.of(row.facts())));
        add("_record", SqlType.BYTEA, REQUIRED, NewRow::block);
        table.columns()
                .forEach(column -> add(
                        column.name(),
                        column.type(),
                        "",
                        row -> column.of(row.facts().record())));
    }

    private void addKey(Key key, String constraint) {
        SqlType type = key.type().sqlType();
        add(key.column(), type, (type == SqlType.TEXT ? BYTEWISE : "") + constraint, row -> key.of(row.facts()));
    }

    private void add(String name, SqlType type, String constraint, Function<NewRow, @Nullable Value> value) {
        cells.add(new Cell(name, type, constraint, value));
    }

    /** The columns as {@code CREATE TABLE} takes them. */
    String definitions() {
        return cells.stream()
                .map(cell -> Layout.quote(cell.name()) + ' ' + cell.type() + cell.constraint())
                .collect(Collectors.joining(", "));
    }

    /** Every column in the table's own order, so that {@code COPY} needs no list of names. */
    CopyRows encode(Collection<NewRow> rows) {
        CopyRows copy = new CopyRows();
        for (NewRow row : rows) {
            copy.row(cells.size());
            cells.forEach(cell -> write(copy, cell.type(), cell.value().apply(row)));
        }
        return copy;
    }

    private static void write(CopyRows copy, SqlType type, @Nullable Value value) {
        if (type == SqlType.TEXT && value instanceof Value.Text text) {
            copy.text(storable(text.value()));
        } else if (type == SqlType.BIGINT && value instanceof Value.Int number) {
            copy.bigint(number.value());
        } else if (type == SqlType.TIMESTAMPTZ && value instanceof Value.Int micros) {
            copy.timestamp(micros.value());
        } else if (type == SqlType.BOOLEAN && value instanceof Value.Bool flag) {
            copy.bool(flag.value());
        } else if (type == SqlType.BYTEA && value instanceof Bytes bytes) {
            copy.bytes(bytes);
        } else if (type == SqlType.JSONB && value != null) {
            copy.jsonb(DataJson.toText(value, RowFormat::storable));
        } else {
            copy.absent();
        }
    }

    /** PostgreSQL stores no U+0000, in text or in JSON. The record itself keeps it. */
    static String storable(String text) {
        return text.replace('\0', '\ufffd');
    }
}

package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.SearchColumn;
import dev.weir.lexicons.tables.Table;
import dev.weir.richtext.read.Markdown;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.PlainText;
import dev.weir.storage.postgres.CopyRows;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.Oid;

/** The columns of a record table. Each is declared once, with its type and its value, for both DDL and COPY. */
final class RowFormat {
    private record Cell(String name, String definition, BiConsumer<Output, NewRow> write) {}

    private record Output(CopyRows copy, Vocabulary vocabulary) {
        void words(List<String> lexemes) {
            copy.tsvector(lexemes);
            vocabulary.add(lexemes);
        }
    }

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
        add(
                Layout.SENSITIVE,
                SqlType.BOOLEAN,
                REQUIRED,
                row -> new Value.Bool(row.row().standing().sensitive()));
        add(
                Layout.LABELLED,
                SqlType.BOOLEAN,
                REQUIRED,
                row -> new Value.Bool(row.row().standing().labelled()));
        for (Membership membership : table.memberships()) {
            add(
                    membership.flag(),
                    SqlType.BOOLEAN,
                    REQUIRED,
                    row -> new Value.Bool(row.row().isIn(membership)));
            if (!membership.unique().isEmpty()) {
                add(
                        membership.groupColumn(),
                        SqlType.BYTEA,
                        "",
                        row -> row.row().groupIn(membership));
            }
        }
        table.keys().forEach(key -> addKey(key, ""));
        table.searches()
                .forEach(search -> cells.add(new Cell(
                        search.name(),
                        "tsvector" + REQUIRED,
                        (out, row) -> out.words(search.lexemesOf(row.facts(), RowFormat::readable)))));
        add("_record", SqlType.BYTEA, REQUIRED, NewRow::block);
        table.columns()
                .forEach(column -> add(
                        column.name(),
                        column.type(),
                        "",
                        row -> column.of(row.facts().record())));
    }

    /** Blocks under other names than the usual keep their text, so an index does not depend on an app's names. */
    private static String readable(Value value, SearchColumn.Format format) {
        String text = value instanceof Value.Text string ? string.value() : "";
        return switch (format) {
            case PLAIN -> text;
            case MARKDOWN -> Markdown.tryWords(text).orElseGet(() -> PlainText.of(Markdown.read(text)));
            case BLOCKS -> PlainText.of(RichText.DEFAULT.read(value));
        };
    }

    /** The type of a column that holds keys. */
    static String keyType(SqlType type) {
        return type + collation(type);
    }

    private static String collation(SqlType type) {
        return type == SqlType.TEXT ? BYTEWISE : "";
    }

    /** A key with several values is an array, or null if it has none. */
    private void addKey(Key key, String constraint) {
        SqlType type = key.type().sqlType();
        if (!key.isMany()) {
            add(key.column(), type, collation(type) + constraint, row -> key.of(row.facts()));
            return;
        }
        cells.add(new Cell(key.column(), type + "[]" + collation(type), (out, row) -> {
            CopyRows copy = out.copy();
            List<Value> values = key.all(row.facts());
            if (values.isEmpty()) {
                copy.absent();
            } else {
                copy.array(oidOf(type), values.size(), () -> values.forEach(value -> write(copy, type, value)));
            }
        }));
    }

    private static int oidOf(SqlType type) {
        return switch (type) {
            case BOOLEAN -> Oid.BOOL;
            case BIGINT -> Oid.INT8;
            case TIMESTAMPTZ -> Oid.TIMESTAMPTZ;
            default -> Oid.TEXT;
        };
    }

    private void add(String name, SqlType type, String constraint, Function<NewRow, @Nullable Value> value) {
        cells.add(new Cell(name, type + constraint, (out, row) -> write(out.copy(), type, value.apply(row))));
    }

    /** The columns as {@code CREATE TABLE} takes them. */
    String definitions() {
        return cells.stream()
                .map(cell -> Layout.quote(cell.name()) + ' ' + cell.definition())
                .collect(Collectors.joining(", "));
    }

    /** Every column in the table's own order, so that {@code COPY} needs no list of names. */
    CopyRows encode(Collection<NewRow> rows, Vocabulary vocabulary) {
        Output out = new Output(new CopyRows(), vocabulary);
        for (NewRow row : rows) {
            out.copy().row(cells.size());
            cells.forEach(cell -> cell.write().accept(out, row));
        }
        return out.copy();
    }

    static void write(CopyRows copy, SqlType type, @Nullable Value value) {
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

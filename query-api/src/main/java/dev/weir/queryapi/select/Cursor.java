package dev.weir.queryapi.select;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.plan.Selection;
import dev.weir.lexicons.plan.SqlType;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Base64;
import java.util.List;

/**
 * A place in an order: the last row's sort value and id. Both come from the record and the log alone, so a cursor
 * stays good through deletes, restarts and rebuilds.
 */
public record Cursor(Value sortValue, String id) {
    private static final Value.Int FORMAT = new Value.Int(1);
    /** About 3,000 years either side of 1970: any datetime fits, and PostgreSQL can hold all of it. */
    private static final long MAX_MICROS = 100_000_000_000_000_000L;

    /**
     * Reads what {@link #toString} wrote.
     *
     * @throws IllegalArgumentException if it is not a cursor of that order
     */
    public static Cursor parse(String text, Selection.Order order) {
        try {
            if (DagCbor.decode(Bytes.wrap(Base64.getUrlDecoder().decode(text.strip()))) instanceof Value.Array array
                    && array.items().size() == 3
                    && array.items().get(0).equals(FORMAT)
                    && fits(array.items().get(1), order.type())
                    && array.items().get(2) instanceof Value.Text id
                    && fits(id, SqlType.TEXT)) {
                return new Cursor(array.items().get(1), id.value());
            }
            throw new DataException("not of this order");
        } catch (IllegalArgumentException | DataException e) {
            throw new IllegalArgumentException("pass back, unchanged, the cursor of an earlier page of this query", e);
        }
    }

    private static boolean fits(Value value, SqlType type) {
        return switch (type) {
            case TIMESTAMPTZ ->
                value instanceof Value.Int micros && micros.value() > -MAX_MICROS && micros.value() < MAX_MICROS;
            case TEXT -> value instanceof Value.Text text && text.value().indexOf('\0') < 0;
            default -> value instanceof Bytes;
        };
    }

    static Cursor read(ResultSet row, int column, SqlType type, String id) throws SQLException {
        Value value = switch (type) {
            case TIMESTAMPTZ -> new Value.Int(Sql.micros(row, column));
            case TEXT -> new Value.Text(row.getString(column));
            default -> Bytes.wrap(row.getBytes(column));
        };
        return new Cursor(value, id);
    }

    @Override
    public String toString() {
        Value parts = new Value.Array(List.of(FORMAT, sortValue, new Value.Text(id)));
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(DagCbor.encode(parts).toArray());
    }
}

package dev.weir.queryapi.sql;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.search.Search;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A row's place in a list. All of it comes from the records and the log alone, so a cursor stays good through deletes,
 * restarts and rebuilds.
 *
 * @param rank in a search, how well the row fits
 * @param values one for each part of the order
 * @param branch in a merged list, the selection that gave the row. It settles a tie of a record with itself
 */
public record Cursor(Search.Rank rank, List<Value> values, String id, int branch) {
    private static final Value.Int FORMAT = new Value.Int(1);
    private static final List<Search.Rank> RANKS = List.of(Search.Rank.values());

    /** Any datetime is between these, and PostgreSQL can hold all of that. */
    private static final long EARLIEST_MICROS = -100_000_000_000_000_000L;

    private static final long LATEST_MICROS = 300_000_000_000_000_000L;

    /**
     * Reads what {@link #toString} wrote.
     *
     * @throws IllegalArgumentException if it is not a cursor of that order
     */
    public static Cursor parse(String text, List<Selection.Sort> order) {
        try {
            if (DagCbor.decode(Bytes.wrap(Base64.getUrlDecoder().decode(text.strip()))) instanceof Value.Array array
                    && array.items().size() == 4 + order.size()
                    && array.items().get(0).equals(FORMAT)
                    && array.items().get(1) instanceof Value.Int rank
                    && rank.value() >= 0
                    && rank.value() < RANKS.size()
                    && array.items().get(2) instanceof Value.Int branch
                    && array.items().get(3) instanceof Value.Text id
                    && fits(id, SqlType.TEXT)
                    && IntStream.range(0, order.size())
                            .allMatch(i ->
                                    fits(array.items().get(4 + i), order.get(i).type()))) {
                return new Cursor(
                        RANKS.get((int) rank.value()),
                        array.items().subList(4, array.items().size()),
                        id.value(),
                        (int) branch.value());
            }
            throw new DataException("not of this order");
        } catch (IllegalArgumentException | DataException e) {
            throw new IllegalArgumentException("pass back, unchanged, the cursor of an earlier page of this query", e);
        }
    }

    private static boolean fits(Value value, SqlType type) {
        return switch (type) {
            case TIMESTAMPTZ ->
                value instanceof Value.Int micros && micros.value() > EARLIEST_MICROS && micros.value() < LATEST_MICROS;
            case TEXT -> value instanceof Value.Text text && text.value().indexOf('\0') < 0;
            case NUMERIC -> value instanceof Value.Text text && text.value().matches("-?\\d{1,40}");
            case BIGINT -> value instanceof Value.Int;
            case BOOLEAN -> value instanceof Value.Bool;
            default -> value instanceof Bytes;
        };
    }

    /** Reads a row of {@link Statements#page}. */
    public static Cursor read(ResultSet row, Search.Rank rank, List<Selection.Sort> order) throws SQLException {
        List<Value> values = new ArrayList<>();
        for (Selection.Sort sort : order) {
            values.add(readValue(row, 3 + values.size(), sort.type()));
        }
        return new Cursor(rank, values, row.getString(2), row.getInt(1));
    }

    /** A column that is not null, in the form of a key. */
    public static Value readValue(ResultSet row, int column, SqlType type) throws SQLException {
        return switch (type) {
            case TIMESTAMPTZ -> new Value.Int(Sql.micros(row, column));
            case BIGINT -> new Value.Int(row.getLong(column));
            case BOOLEAN -> new Value.Bool(row.getBoolean(column));
            case BYTEA -> Bytes.wrap(row.getBytes(column));
            case NUMERIC -> new Value.Text(row.getBigDecimal(column).toPlainString());
            default -> new Value.Text(row.getString(column));
        };
    }

    @Override
    public String toString() {
        List<Value> parts = new ArrayList<>(
                List.of(FORMAT, new Value.Int(RANKS.indexOf(rank)), new Value.Int(branch), new Value.Text(id)));
        parts.addAll(values);
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(DagCbor.encode(new Value.Array(parts)).toArray());
    }
}

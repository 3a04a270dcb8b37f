package dev.weir.storage.postgres;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.storage.StorageException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Runs statements on one connection. Values are always bound, never spliced. A failure is a {@link StorageException}. */
public final class Sql {
    /** Reads the row that a result set stands on. */
    @FunctionalInterface
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** Uses the row that a result set stands on. */
    @FunctionalInterface
    public interface RowVisitor {
        void visit(ResultSet row) throws SQLException;
    }

    private static final int ROWS_PER_FETCH = 500;

    private final Connection connection;
    private final Map<Object, Runnable> lastSteps = new LinkedHashMap<>();

    Sql(Connection connection) {
        this.connection = connection;
    }

    /** The same object for as long as the same connection to the server lasts. */
    public Object connectionIdentity() {
        try {
            return connection.unwrap(PGConnection.class);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Puts a step off until the transaction's other work is done. Of those with equal keys, only the first runs. */
    public void beforeCommit(Object key, Runnable step) {
        lastSteps.putIfAbsent(key, step);
    }

    void commit() throws SQLException {
        lastSteps.values().forEach(Runnable::run);
        connection.commit();
    }

    /** Runs statements that take no values, such as DDL. */
    public void execute(String statements) {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            statement.execute(statements);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Returns the number of rows changed. */
    public int update(String sql, @Nullable Object... values) {
        try (PreparedStatement statement = prepare(sql, values)) {
            return statement.executeUpdate();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public <T> List<T> list(String sql, RowReader<T> reader, @Nullable Object... values) {
        List<T> rows = new ArrayList<>();
        visit(sql, 0, row -> rows.add(reader.read(row)), values);
        return rows;
    }

    public <T> Optional<T> first(String sql, RowReader<T> reader, @Nullable Object... values) {
        return list(sql, reader, values).stream().findFirst();
    }

    /** Within a transaction, holds only a few hundred rows in memory at a time. */
    public void forEach(String sql, RowVisitor visitor, @Nullable Object... values) {
        visit(sql, ROWS_PER_FETCH, visitor, values);
    }

    private void visit(String sql, int fetchSize, RowVisitor visitor, @Nullable Object[] values) {
        try (PreparedStatement statement = prepare(sql, values)) {
            statement.setFetchSize(fetchSize);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    visitor.visit(rows);
                }
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Inserts rows into {@code target}, which is a table and its list of columns. */
    public void copy(String target, CopyRows rows) {
        try {
            CopyIn copy = connection
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("COPY " + target + " FROM STDIN (FORMAT binary)");
            ByteBuffer data = rows.finish();
            copy.writeToCopy(data.array(), data.arrayOffset(), data.position());
            copy.endCopy();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Writes all of a table's rows as text, which every version of PostgreSQL reads. */
    public void copyOut(String table, OutputStream out) throws IOException {
        try {
            connection.unwrap(PGConnection.class).getCopyAPI().copyOut("COPY " + table + " TO STDOUT", out);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Inserts what {@link #copyOut} wrote. */
    public void copyIn(String table, InputStream in) throws IOException {
        try {
            connection.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY " + table + " FROM STDIN", in);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private PreparedStatement prepare(String sql, @Nullable Object[] values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i] instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : values[i]);
        }
        return statement;
    }

    /** One text of each item, as the value for a {@code text[]} parameter. A null stays null. */
    public static <T> Object texts(Collection<T> items, Function<T, @Nullable Object> text) {
        return items.stream()
                .map(item -> Objects.toString(text.apply(item), null))
                .toArray(String[]::new);
    }

    public static Object texts(Collection<?> items) {
        return items.stream().map(Object::toString).toArray(String[]::new);
    }

    public static <T> Object longs(Collection<T> items, ToLongFunction<T> number) {
        return items.stream().mapToLong(number).toArray();
    }

    public static <T> Object booleans(Collection<T> items, Predicate<T> flag) {
        return items.stream().map(flag::test).toArray(Boolean[]::new);
    }

    public static <T> Object bytes(Collection<T> items, Function<T, @Nullable Bytes> bytes) {
        return items.stream()
                .map(bytes)
                .map(value -> value == null ? null : value.toArray())
                .toArray(byte[][]::new);
    }

    /** A {@code timestamptz} column that is not null, as microseconds since 1970. */
    public static long micros(ResultSet row, int column) throws SQLException {
        return Datetimes.toMicros(row.getObject(column, OffsetDateTime.class).toInstant());
    }

    static StorageException failure(SQLException cause) {
        return new StorageException("PostgreSQL", cause);
    }
}

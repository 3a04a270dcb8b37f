package dev.weir.storage.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.core.Parser;
import org.slf4j.LoggerFactory;

/**
 * A connection for one statement that a person has written. It has none of the pools' planner settings. Its transaction
 * is read-only and is never committed.
 */
public final class GuestSession implements AutoCloseable {
    /** A user name and its password. */
    public record Login(String user, String password) {
        @Override
        public String toString() {
            return user;
        }
    }

    /** Uses the rows of a statement as they arrive. */
    @FunctionalInterface
    public interface Reader {
        void read(ResultSet rows) throws SQLException, IOException;
    }

    /** The most that one fetch may hold, so that no statement can use up Weir's memory. */
    private static final String MAX_FETCH_BYTES = "64M";

    private static final int ROWS_PER_FETCH = 50;

    private final Connection connection;

    GuestSession(PostgresAddress address, @Nullable Login login) {
        // In the URL, since it wins over properties and the operator's may have these too.
        String url = address.jdbcUrl() + (address.jdbcUrl().contains("?") ? '&' : '?')
                + "preferQueryMode=extended&autosave=never&logServerErrorDetail=true&maxResultBuffer=" + MAX_FETCH_BYTES
                + (login == null
                        ? ""
                        : "&user=" + URLEncoder.encode(login.user(), UTF_8) + "&password="
                                + URLEncoder.encode(login.password(), UTF_8));
        try {
            connection = DriverManager.getConnection(url, address.properties("sql"));
        } catch (SQLException e) {
            throw Sql.failure(e);
        }
    }

    /**
     * Runs one statement that gives rows.
     *
     * @param schema where names without a schema are looked for; null for the server's default
     */
    public void query(String text, @Nullable String schema, Reader reader) throws SQLException, IOException {
        try (Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("SET TRANSACTION READ ONLY; SET standard_conforming_strings = on; SET TimeZone = 'UTC'");
            if (schema != null) {
                connection.setSchema(schema);
            }
            statement.execute("SELECT 1"); // after a first query, the transaction cannot be made writable
            // The driver would run each of several, and one of them could end the transaction.
            if (Parser.parseJdbcSql(text, true, false, true, false, false).size() != 1) {
                throw new SQLException("Send one statement at a time");
            }
            statement.setEscapeProcessing(false);
            statement.setFetchSize(ROWS_PER_FETCH);
            try (ResultSet rows = statement.executeQuery(text)) {
                reader.read(rows);
            }
        }
    }

    /** Ends the statement that is running, if any. Any thread may call it. */
    public void cancel() {
        try {
            connection.unwrap(PGConnection.class).cancelQuery();
        } catch (SQLException e) {
            LoggerFactory.getLogger(GuestSession.class).debug("There was nothing to cancel", e);
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw Sql.failure(e);
        }
    }
}

package dev.weir.storage.postgres;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;

/**
 * An advisory lock. It is freed at once if its holder dies, and within {@link #SILENCE_LIMIT} if its holder freezes.
 * It only chooses who works: a holder can lose it unawares, so its writes must be fenced as well.
 */
public final class SessionLock implements AutoCloseable {
    private static final Duration SILENCE_LIMIT = Duration.ofSeconds(10);

    private final Connection connection;
    private final Sql sql;
    private final String name;

    SessionLock(Connection connection, String name) {
        this.connection = connection;
        this.name = name;
        sql = new Sql(connection);
    }

    public boolean tryAcquire() {
        sql.execute("SET idle_session_timeout = " + SILENCE_LIMIT.toMillis());
        return sql.list("SELECT pg_try_advisory_lock(hashtextextended(?, 0))", row -> row.getBoolean(1), name)
                .get(0);
    }

    /** Call this every second or so. It throws if the lock has been lost. */
    public void renew() {
        sql.execute("SELECT 1");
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

package dev.weir.storage.postgres;

import dev.weir.storage.Prefix;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;

/**
 * An advisory lock. It is freed at once if its holder dies, and within {@link #SILENCE_LIMIT} if its holder freezes.
 * It only chooses who works: a holder can lose it unawares, so its writes must be fenced as well.
 */
public final class SessionLock implements AutoCloseable {
    private static final Duration SILENCE_LIMIT = Duration.ofSeconds(10);

    private static final String HOLDERS = """
            FROM pg_locks WHERE locktype = 'advisory' AND granted AND objsubid = 1
              AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
              AND (classid::bigint << 32 | objid::bigint) = hashtextextended(?, 0)""";

    /** Which of the holders of a shared lock this is, counted from 0, and how many there are. */
    public record Place(int index, int of) {}

    private final Connection connection;
    private final Sql sql;
    private final String name;

    SessionLock(Connection connection, Prefix prefix, String name) {
        this.connection = connection;
        this.name = keyOf(prefix, name);
        sql = new Sql(connection);
    }

    private static String keyOf(Prefix prefix, String name) {
        return prefix.value() + "/" + name;
    }

    /** How many sessions hold a lock now. Ask the primary server. */
    public static int holders(Sql sql, Prefix prefix, String name) {
        return sql.list("SELECT count(*) " + HOLDERS, row -> row.getInt(1), keyOf(prefix, name))
                .get(0);
    }

    /** Takes the lock together with any others who join. */
    public void join() {
        sql.execute("SET idle_session_timeout = " + SILENCE_LIMIT.toMillis());
        sql.list("SELECT pg_advisory_lock_shared(hashtextextended(?, 0))", row -> true, name);
    }

    /** For a lock that has been joined. It does what {@link #renew} does too. */
    public Place place() {
        return sql.list(
                        "SELECT count(*) FILTER (WHERE pid < pg_backend_pid()), count(*) " + HOLDERS,
                        row -> new Place(row.getInt(1), row.getInt(2)),
                        name)
                .get(0);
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

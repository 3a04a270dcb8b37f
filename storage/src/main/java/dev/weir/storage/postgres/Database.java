package dev.weir.storage.postgres;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import dev.weir.storage.Prefix;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A pool of connections, on which the fixed tables need no schema name. */
public final class Database implements AutoCloseable {
    /**
     * Every statement in Weir is written to walk an index. Left to its statistics, the planner would keep the plan that
     * it made while a table was empty, and scan that table on each batch as it grows. It could still put such a table on
     * the outside of a join, so the rows of a table that grows are changed by {@code ON CONFLICT} or by their {@code ctid}.
     */
    private static final String PLANNING =
            "SET enable_seqscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off;"
                    + " SET enable_bitmapscan = off; SET jit = off; SET plan_cache_mode = force_generic_plan;"
                    + " SET max_parallel_workers_per_gather = 0;";

    private static final Duration CONNECTION_WAIT = Duration.ofSeconds(3);
    private static final Duration READ_LIMIT = Duration.ofSeconds(10);

    private final PostgresAddress address;
    private final Prefix prefix;
    private final HikariDataSource pool;
    private volatile Runnable guard = () -> {};

    private Database(
            PostgresAddress address,
            Prefix prefix,
            String purpose,
            int size,
            @Nullable Duration readLimit,
            Duration silence) {
        this.address = address;
        this.prefix = prefix;
        HikariConfig config = new HikariConfig();
        config.setPoolName(purpose);
        config.setJdbcUrl(address.jdbcUrl());
        config.setDataSourceProperties(address.properties(purpose));
        config.setMaximumPoolSize(size);
        config.setMinimumIdle(1);
        config.setIdleTimeout(Duration.ofMinutes(1).toMillis());
        config.setConnectionTimeout(CONNECTION_WAIT.toMillis());
        config.setValidationTimeout(CONNECTION_WAIT.toMillis() / 2);
        config.setInitializationFailTimeout(-1);
        config.setAutoCommit(false);
        config.setIsolateInternalQueries(true); // or the first rollback would undo the settings
        config.setReadOnly(readLimit != null);
        config.setTransactionIsolation(
                readLimit != null ? "TRANSACTION_REPEATABLE_READ" : "TRANSACTION_READ_COMMITTED");
        config.setConnectionInitSql(PLANNING + " SET search_path = \"" + prefix.schema()
                + "\"; SET statement_timeout = " + (readLimit == null ? 0 : readLimit.toMillis())
                + "; SET idle_in_transaction_session_timeout = " + silence.toMillis());
        if (readLimit != null) {
            config.addDataSourceProperty("socketTimeout", Long.toString(readLimit.toSeconds() + 2));
        }
        pool = new HikariDataSource(config);
    }

    public static Database forWriting(PostgresAddress address, Prefix prefix, String purpose, int size) {
        return forWriting(address, prefix, purpose, size, Duration.ZERO);
    }

    /**
     * For work that another process may have to take over.
     *
     * @param silence how long a transaction may say nothing before the server ends it and frees its locks; zero for ever
     */
    public static Database forWriting(
            PostgresAddress address, Prefix prefix, String purpose, int size, Duration silence) {
        return new Database(address, prefix, purpose, size, null, silence);
    }

    /** Each transaction sees one snapshot and cannot write, and each statement has a time limit. */
    public static Database forReading(PostgresAddress address, Prefix prefix, String purpose, int size) {
        return forReading(address, prefix, purpose, size, READ_LIMIT);
    }

    public static Database forReading(
            PostgresAddress address, Prefix prefix, String purpose, int size, Duration statementTime) {
        return new Database(address, prefix, purpose, size, statementTime, Duration.ZERO);
    }

    /** Exports how full the pool is, under its purpose. */
    public Database measuredBy(MeterRegistry registry) {
        HikariPoolMXBean state = pool.getHikariPoolMXBean();
        Tags tags = Tags.of("pool", pool.getPoolName());
        Gauge.builder("weir.pool.active", state::getActiveConnections)
                .description("Connections to PostgreSQL that are in use")
                .tags(tags)
                .register(registry);
        Gauge.builder("weir.pool.waiting", state::getThreadsAwaitingConnection)
                .description("Threads that wait for a connection")
                .tags(tags)
                .register(registry);
        Gauge.builder("weir.pool.limit", pool::getMaximumPoolSize)
                .description("The most connections that the pool opens")
                .tags(tags)
                .register(registry);
        return this;
    }

    /** From now on the check runs before each transaction, and refuses it by throwing. */
    public Database guardedBy(Runnable check) {
        guard = check;
        return this;
    }

    public Prefix prefix() {
        return prefix;
    }

    /** Commits if the work returns, and rolls back if it throws. */
    public <T> T call(Function<Sql, T> work) {
        guard.run();
        try (Connection connection = pool.getConnection()) {
            try {
                Sql sql = new Sql(connection);
                T result = work.apply(sql);
                sql.commit();
                return result;
            } catch (RuntimeException e) {
                rollBack(connection, e);
                throw e;
            }
        } catch (SQLException e) {
            throw Sql.failure(e);
        }
    }

    public void run(Consumer<Sql> work) {
        call(sql -> {
            work.accept(sql);
            return true;
        });
    }

    private static void rollBack(Connection connection, RuntimeException cause) {
        try {
            connection.rollback();
        } catch (SQLException e) {
            cause.addSuppressed(e);
        }
    }

    /** A lock of this instance, on a connection outside the pool. It is not yet held. */
    public SessionLock lock(String name) {
        try {
            return new SessionLock(
                    DriverManager.getConnection(address.jdbcUrl(), address.properties(name + "-lock")), prefix, name);
        } catch (SQLException e) {
            throw Sql.failure(e);
        }
    }

    /** A connection outside the pool, for a person's own statement. With no login, it is that of the pool. */
    public GuestSession guest(GuestSession.@Nullable Login login) {
        return new GuestSession(address, login);
    }

    @Override
    public void close() {
        pool.close();
    }
}

package dev.weir.storage.postgres;

import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Properties;
import java.util.function.Consumer;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationState;
import org.postgresql.ds.PGSimpleDataSource;

/** Brings the fixed tables up to date. Several processes may do so at once. */
public final class Migrations {
    private static final int OLDEST_SERVER = 15;

    private Migrations() {}

    public static void apply(PostgresAddress address, Prefix prefix) {
        check(address, prefix, Flyway::migrate);
    }

    /** Throws what {@link #apply} would throw before its first change, and changes nothing. */
    public static void check(PostgresAddress address, Prefix prefix) {
        check(address, prefix, flyway -> {});
    }

    private static void check(PostgresAddress address, Prefix prefix, Consumer<Flyway> then) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(address.jdbcUrl());
        try {
            Properties properties = address.properties("migrations");
            for (String name : properties.stringPropertyNames()) {
                source.setProperty(name, properties.getProperty(name));
            }
            try (Connection connection = source.getConnection()) {
                checkServer(connection, address);
            }
        } catch (SQLException e) {
            throw new StorageException("Cannot connect to PostgreSQL at " + address, e);
        }
        try {
            Flyway flyway = Flyway.configure()
                    .dataSource(source)
                    .schemas(prefix.schema())
                    .locations("classpath:dev/weir/storage/migrations")
                    .load();
            if (Arrays.stream(flyway.info().all()).anyMatch(step -> step.getState() == MigrationState.FUTURE_SUCCESS)) {
                throw new StorageException("The schema " + prefix.schema() + " at " + address
                        + " was written by a newer Weir. Nothing was changed. Run that version or a later one.");
            }
            then.accept(flyway);
        } catch (FlywayException e) {
            throw new StorageException("Cannot set up the schema " + prefix.schema() + " at " + address, e);
        }
    }

    private static void checkServer(Connection connection, PostgresAddress address) throws SQLException {
        int version = connection.getMetaData().getDatabaseMajorVersion();
        if (version < OLDEST_SERVER) {
            throw new StorageException(
                    address + " runs PostgreSQL " + version + ", and Weir needs " + OLDEST_SERVER + " or later.");
        }
        String encoding = new Sql(connection)
                .list("SHOW server_encoding", row -> row.getString(1))
                .get(0);
        if (!encoding.equals("UTF8")) {
            throw new StorageException("The database at " + address + " has the encoding " + encoding
                    + ", which cannot hold every record. Use one that was created with ENCODING 'UTF8'.");
        }
    }
}

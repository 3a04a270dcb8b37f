package dev.weir.storage.postgres;

import dev.weir.storage.NewerFormatException;
import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.postgresql.ds.PGSimpleDataSource;

/** Brings the fixed tables up to date. Several processes may do so at once. */
public final class Migrations {
    /** That of the last migration. */
    public static final int VERSION = 1;

    private static final int OLDEST_SERVER = 15;

    private final FluentConfiguration flyway;
    private final PostgresAddress address;
    private final String name;
    private final MigrationInfo[] steps;

    private Migrations(PGSimpleDataSource source, PostgresAddress address, Prefix prefix) {
        this.address = address;
        name = "schema " + prefix.schema() + " at " + address;
        flyway = Flyway.configure()
                .dataSource(source)
                .schemas(prefix.schema())
                .locations("classpath:dev/weir/storage/migrations");
        steps = withFlyway(settings -> settings.load().info().all());
    }

    public static void apply(PostgresAddress address, Prefix prefix) {
        inspect(address, prefix).apply();
    }

    /** Writes nothing. Throws if the server is unfit, or a newer Weir has changed the tables. */
    public static Migrations inspect(PostgresAddress address, Prefix prefix) {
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
        Migrations migrations = new Migrations(source, address, prefix);
        Arrays.stream(migrations.steps)
                .filter(step -> Set.of(MigrationState.FUTURE_SUCCESS, MigrationState.FUTURE_FAILED)
                        .contains(step.getState()))
                .reduce((earlier, later) -> later)
                .ifPresent(step -> {
                    throw new NewerFormatException("The " + migrations.name, step.getVersion(), VERSION);
                });
        return migrations;
    }

    public PostgresAddress address() {
        return address;
    }

    /** Whether any Weir had made its tables when they were inspected. */
    public boolean hasTables() {
        return Arrays.stream(steps).anyMatch(step -> step.getVersion() != null && step.isApplied());
    }

    public void apply() {
        applyUpTo(VERSION);
    }

    /** Stops at an older version, whose tables the rows of an older backup fit. */
    public void applyUpTo(int version) {
        withFlyway(settings -> settings.target(Integer.toString(version)).load().migrate());
    }

    private <T> T withFlyway(Function<FluentConfiguration, T> work) {
        try {
            return work.apply(flyway);
        } catch (FlywayException e) {
            throw new StorageException("Cannot set up the " + name, e);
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

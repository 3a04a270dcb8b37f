package dev.weir.cli.doctor;

import dev.weir.cli.instance.StoredFormats;
import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.embedded.folder.FolderNote;
import dev.weir.embedded.postgres.PostgresFolder;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.NewerFormatException;
import dev.weir.storage.Prefix;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The database: one's own, or the embedded one, which is never started for this. */
final class Postgres {
    static final String REMEDY =
            "Check that the server runs, and the host, port, user, password and database in --postgres. Its pg_hba.conf must let this machine in.";

    /** Every pool of a process with all roles, at its fullest, on a small machine. */
    private static final int WANTED_CONNECTIONS = 50;

    private static final String FACTS = """
            SELECT current_setting('server_version'), current_user, current_database(), pg_is_in_recovery(),
              coalesce(has_schema_privilege(to_regnamespace(?), 'USAGE'), true) AND has_database_privilege(current_database(), 'CREATE'),
              to_regnamespace(?) IS NOT NULL,
              current_setting('fsync') = 'on' AND current_setting('full_page_writes') = 'on',
              current_setting('autovacuum') = 'on', current_setting('max_connections')::int, clock_timestamp()""";

    private Postgres() {}

    /** What the server says of itself, and how far our clock is ahead of its own. */
    record Facts(
            String version,
            String user,
            String database,
            boolean isReplica,
            boolean mayCreate,
            boolean isSetUp,
            boolean isDurable,
            boolean vacuums,
            int connections,
            Duration lead) {}

    static PostgresFolder folderIn(Path data) {
        return new PostgresFolder(data.resolve("postgres"));
    }

    static Finding checkEmbedded(Path data, @Nullable Path programs, Prefix prefix) throws IOException {
        PostgresFolder folder = folderIn(data);
        Optional<String> url = folder.runningUrl();
        if (url.isPresent()) {
            return check(PostgresAddress.parse(url.get()), prefix);
        } else if (folder.version().isPresent()
                && FolderNote.BROKER.findIn(data).isPresent()) {
            return Finding.failed(
                    "Weir is running, and its embedded PostgreSQL is not.",
                    "Read " + folder.path().resolve("server.log") + ". Weir keeps trying to start it.");
        }
        String state = folder.version().isPresent()
                ? "The embedded PostgreSQL is stopped."
                : "The embedded PostgreSQL has never been started.";
        try {
            return folder.programs(programs)
                    .map(found -> Finding.ok(state + " Its programs are in " + found + "."))
                    .orElse(
                            Finding.warning(
                                    state + " Its programs are not installed, so the start will try to download them.",
                                    "For production, install your system's own (on Debian or Ubuntu: apt-get install postgresql)."));
        } catch (EmbeddedException e) {
            return Finding.failed(state + " Its programs are missing.", String.valueOf(e.getMessage()));
        }
    }

    static Finding check(PostgresAddress address, Prefix prefix) {
        try {
            StoredFormats.checkApps(Migrations.inspect(address, prefix), prefix);
        } catch (NewerFormatException e) {
            return Finding.failed("This Weir cannot read " + address + ".", String.valueOf(e.getMessage()));
        }
        return judge(address, ask(address, prefix));
    }

    static Finding checkReplica(PostgresAddress address, Prefix prefix) {
        Migrations.inspect(address, prefix);
        Facts server = ask(address, prefix);
        return server.isReplica()
                ? Finding.ok("PostgreSQL " + server.version() + " answers at " + address + ", as a replica.")
                : Finding.warning(
                        address + " is not a streaming replica.",
                        "Name a standby of --postgres, or leave --postgres-replica out.");
    }

    private static Facts ask(PostgresAddress address, Prefix prefix) {
        String schema = '"' + prefix.schema() + '"';
        try (Database database = Database.forReading(address, prefix, "doctor", 1)) {
            return database.call(sql -> sql.first(
                            FACTS,
                            row -> new Facts(
                                    row.getString(1),
                                    row.getString(2),
                                    row.getString(3),
                                    row.getBoolean(4),
                                    row.getBoolean(5),
                                    row.getBoolean(6),
                                    row.getBoolean(7),
                                    row.getBoolean(8),
                                    row.getInt(9),
                                    Duration.between(row.getTimestamp(10).toInstant(), Instant.now())),
                            schema,
                            schema)
                    .orElseThrow());
        }
    }

    static Finding judge(PostgresAddress address, Facts server) {
        List<Finding> faults = new ArrayList<>();
        if (server.isReplica()) {
            faults.add(Finding.failed(
                    address + " is a replica, and cannot be written to.", "Name the primary in --postgres."));
        }
        if (!server.mayCreate()) {
            faults.add(Finding.failed(
                    "The user " + server.user() + " may not create or use Weir's schemas in " + address + ".",
                    "As a superuser, run: GRANT CREATE ON DATABASE " + Layout.quote(server.database()) + " TO "
                            + Layout.quote(server.user())
                            + ". If Weir has run before, sign in as the user that it had then."));
        }
        if (!server.isDurable()) {
            faults.add(Finding.warning(
                    "fsync or full_page_writes is off, so a power cut can corrupt the database.",
                    "Turn both on in postgresql.conf."));
        }
        if (!server.vacuums()) {
            faults.add(Finding.warning(
                    "autovacuum is off, so the tables grow without end.", "Turn it on in postgresql.conf."));
        }
        if (server.connections() < WANTED_CONNECTIONS) {
            faults.add(Finding.warning(
                    "max_connections is " + server.connections() + ", and Weir can want more under load.",
                    "Raise it to " + WANTED_CONNECTIONS + " or more in postgresql.conf."));
        }
        if (server.lead().abs().compareTo(Clocks.NOTICEABLE) > 0) {
            faults.add(Finding.warning(
                    new Clocks.Lead("the database's", server.lead()).describe(), Clocks.REMEDY + " Do so on both."));
        }
        return Finding.allOf(
                faults,
                "PostgreSQL " + server.version() + " answers at " + address + "."
                        + (server.isSetUp() ? "" : " Weir will make its tables at the first start."));
    }
}

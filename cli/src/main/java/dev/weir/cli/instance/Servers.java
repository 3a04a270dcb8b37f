package dev.weir.cli.instance;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.folder.FolderNote;
import dev.weir.embedded.postgres.EmbeddedPostgres;
import dev.weir.storage.Prefix;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Kafka and PostgreSQL, running, and with the fixed tables up to date.
 *
 * @param scratch where large files may be kept for a moment
 */
public record Servers(
        KafkaAddress kafka,
        PostgresAddress postgres,
        Prefix prefix,
        OptionalInt partitions,
        Path scratch,
        Safeguards safeguards) {
    /** A process that freezes inside a transaction keeps its locks from the others no longer than this. */
    private static final Duration SILENCE_LIMIT = Duration.ofSeconds(20);

    /** Starts those that the settings do not name, side by side, and leaves their stopping to {@code resources}. */
    public static Servers start(
            StorageSettings settings,
            @Nullable DataFolder folder,
            Roles roles,
            Safeguards safeguards,
            Resources resources) {
        CompletableFuture<Migrations> postgres = CompletableFuture.supplyAsync(
                () -> startPostgres(settings, folder, resources), work -> Threads.start("postgres-start", work));
        KafkaAddress kafka = settings.kafka();
        try {
            if (kafka == null) {
                Path files = requireNonNull(folder).privateFolder("kafka");
                kafka = KafkaAddress.parse(
                        resources.keep(safeguards.startBroker(files)).bootstrapServers());
                resources.keep(FolderNote.BROKER.leave(folder, kafka.toString()));
            }
        } finally {
            postgres.handle((address, failure) -> true)
                    .join(); // so that nothing starts after the rest has been stopped
        }
        try {
            Migrations migrations = postgres.join();
            StoredFormats.checkApps(migrations, settings.prefix());
            if (roles.has(Roles.Role.INGEST) || roles.has(Roles.Role.INDEXER)) { // the API starts without Kafka
                StoredFormats.checkLog(kafka, settings.prefix());
            }
            migrations.apply();
            safeguards.makeMissingKeys();
            return new Servers(
                    kafka,
                    migrations.address(),
                    settings.prefix(),
                    settings.partitions(),
                    folder == null ? Path.of(System.getProperty("java.io.tmpdir")) : folder.root(),
                    safeguards);
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static Migrations startPostgres(
            StorageSettings settings, @Nullable DataFolder folder, Resources resources) {
        PostgresAddress address = settings.postgres();
        if (address == null) {
            Path files = requireNonNull(folder).privateFolder("postgres");
            address = PostgresAddress.parse(resources
                    .keep(EmbeddedPostgres.start(files, settings.postgresPrograms()))
                    .url());
        }
        return Migrations.inspect(address, settings.prefix());
    }

    /** The same with another PostgreSQL, unless that is null. */
    Servers at(@Nullable PostgresAddress other) {
        return other == null ? this : new Servers(kafka, other, prefix, partitions, scratch, safeguards);
    }

    Database forWriting(String purpose, int size) {
        return Database.forWriting(postgres, prefix, purpose, size, SILENCE_LIMIT)
                .guardedBy(safeguards::requireRoom);
    }

    Database forQueries(int size, Duration statementTime) {
        return Database.forReading(postgres, prefix, "api", size, statementTime);
    }

    Database forReading(String purpose, int size) {
        return Database.forReading(postgres, prefix, purpose, size);
    }
}

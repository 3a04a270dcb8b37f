package dev.weir.cli.recovery;

import static java.util.Objects.requireNonNull;

import dev.weir.cli.instance.Resources;
import dev.weir.cli.instance.StoredFormats;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Option;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.kafka.BrokerKeeper;
import dev.weir.embedded.postgres.EmbeddedPostgres;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The servers of a Weir that is not running, with the embedded ones started for one command. */
record IdleServers(KafkaAddress kafka, PostgresAddress postgres) {
    /** Those of {@code weir run} that say where its data is. */
    static final List<Option<?>> OPTIONS = StorageSettings.OPTIONS.stream()
            .filter(option -> !option.name().equals("--partitions"))
            .toList();

    /** The embedded servers of a folder, which are made if they are new. */
    static IdleServers embedded(DataFolder folder, @Nullable Path programs, Resources resources) {
        return new IdleServers(startKafka(folder, resources), startPostgres(folder, programs, resources));
    }

    /** Throws unless the database is one that a Weir has run on, and that this one can read. */
    static IdleServers existing(StorageSettings settings, Resources resources) {
        Path data = settings.data();
        if (settings.postgres() == null && !Files.exists(requireNonNull(data).resolve("postgres/data"))) {
            throw new CommandException("No Weir is running on " + data + ", and it holds no database."
                    + " Name the right folder with --data, or your own servers with --kafka and --postgres.");
        }
        DataFolder folder = data != null && (settings.kafka() == null || settings.postgres() == null)
                ? resources.keep(DataFolder.open(data))
                : null;
        PostgresAddress postgres = Optional.ofNullable(settings.postgres())
                .orElseGet(() -> startPostgres(requireNonNull(folder), settings.postgresPrograms(), resources));
        Migrations migrations = Migrations.inspect(postgres, settings.prefix());
        if (!migrations.hasTables()) {
            throw new CommandException(
                    "No Weir with the prefix " + settings.prefix().value() + " has run on the database at " + postgres
                            + ". Give the same --prefix as to weir run.");
        }
        KafkaAddress kafka =
                Optional.ofNullable(settings.kafka()).orElseGet(() -> startKafka(requireNonNull(folder), resources));
        StoredFormats.checkApps(migrations, settings.prefix());
        StoredFormats.checkLog(kafka, settings.prefix());
        migrations.apply();
        return new IdleServers(kafka, postgres);
    }

    private static KafkaAddress startKafka(DataFolder folder, Resources resources) {
        return KafkaAddress.parse(resources
                .keep(new BrokerKeeper(folder.privateFolder("kafka"), () -> false))
                .bootstrapServers());
    }

    private static PostgresAddress startPostgres(DataFolder folder, @Nullable Path programs, Resources resources) {
        return PostgresAddress.parse(resources
                .keep(EmbeddedPostgres.start(folder.privateFolder("postgres"), programs))
                .url());
    }
}

package dev.weir.cli.doctor;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.FolderNote;
import dev.weir.storage.StorageException;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.PostgresAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The log's topic, on one's own cluster or on the embedded broker while that runs. */
final class Topics {
    static final String REMEDY =
            "Check that the brokers run, and --kafka. For TLS or SASL, give --kafka-config. This machine must also reach the"
                    + " names in the brokers' advertised.listeners.";

    private static final String MEND = " Mend it with: ";

    private Topics() {}

    static Finding check(StorageSettings storage) throws IOException {
        KafkaAddress own = storage.kafka();
        if (own != null) {
            return check(own, storage);
        }
        Path data = requireNonNull(storage.data());
        Optional<String> broker = FolderNote.BROKER.findIn(data);
        if (broker.isPresent()) {
            return check(KafkaAddress.parse(broker.get()), storage);
        } else if (Files.exists(data.resolve("kafka"))) {
            return Finding.skipped("The embedded broker is stopped. Its topic can be checked while Weir runs.");
        } else if (storage.postgres() == null
                && Postgres.folderIn(data).version().isPresent()) {
            return Finding.failed(
                    data + " has a database and no folder kafka, so the log is missing.",
                    "If Weir ran with --kafka, give that option. If the log is lost, run weir rebuild-log.");
        }
        return Finding.skipped("The embedded broker has never been started. Weir will make its topic then.");
    }

    private static Finding check(KafkaAddress kafka, StorageSettings storage) throws IOException {
        String topic = storage.prefix().topic();
        Optional<List<String>> problems = Log.inspect(kafka, storage.prefix());
        return Finding.allOf(
                Stream.concat(misfit(kafka, storage).stream(), problems.orElse(List.of()).stream())
                        .map(Topics::fault)
                        .toList(),
                problems.isPresent()
                        ? topic + " at " + kafka + " has the right settings."
                        : "Kafka answers at " + kafka + ". Weir will make " + topic + " at the first start.");
    }

    /** Why a start would refuse this topic for this database. One that is new or does not answer is left to its own check. */
    private static Optional<String> misfit(KafkaAddress kafka, StorageSettings storage) throws IOException {
        Optional<PostgresAddress> address = storage.postgres() != null
                ? Optional.of(storage.postgres())
                : Postgres.folderIn(requireNonNull(storage.data())).runningUrl().map(PostgresAddress::parse);
        if (address.isEmpty()) {
            return Optional.empty();
        }
        try (Database database = Database.forReading(address.get(), storage.prefix(), "doctor", 1)) {
            Log.checkFit(kafka, database, storage.partitions());
            return Optional.empty();
        } catch (StorageException e) {
            return e.getCause() instanceof SQLException ? Optional.empty() : Optional.of(Supervisor.describe(e));
        }
    }

    /** A problem's first sentence is the fault, and the rest its remedy. */
    private static Finding fault(String problem) {
        String[] parts = problem.split("(?<=\\.)(" + MEND + "| )", 2);
        return Finding.failed(parts[0], parts.length > 1 ? parts[1] : "");
    }
}

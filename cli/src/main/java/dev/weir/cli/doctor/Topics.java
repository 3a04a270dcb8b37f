package dev.weir.cli.doctor;

import dev.weir.embedded.folder.FolderNote;
import dev.weir.storage.Prefix;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The log's topic, on one's own cluster or on the embedded broker while that runs. */
final class Topics {
    static final String REMEDY =
            "Check that the brokers run, and --kafka. For TLS or SASL, give --kafka-config. This machine must also reach the"
                    + " names in the brokers' advertised.listeners.";

    private static final String MEND = " Mend it with: ";

    private Topics() {}

    static Finding checkEmbedded(Path data, Prefix prefix) throws IOException {
        Optional<String> broker = FolderNote.BROKER.findIn(data);
        if (broker.isPresent()) {
            return check(KafkaAddress.parse(broker.get()), prefix);
        }
        return Finding.skipped(
                Files.exists(data.resolve("kafka"))
                        ? "The embedded broker is stopped. Its topic can be checked while Weir runs."
                        : "The embedded broker has never been started. Weir will make its topic then.");
    }

    static Finding check(KafkaAddress kafka, Prefix prefix) {
        return Log.inspect(kafka, prefix)
                .map(problems -> Finding.allOf(
                        problems.stream().map(Topics::fault).toList(),
                        prefix.topic() + " at " + kafka + " has the right settings."))
                .orElse(Finding.ok(
                        "Kafka answers at " + kafka + ". Weir will make " + prefix.topic() + " at the first start."));
    }

    /** A problem's first sentence is the fault, and the rest its remedy. */
    private static Finding fault(String problem) {
        String[] parts = problem.split("(?<=\\.)(" + MEND + "| )", 2);
        return Finding.failed(parts[0], parts.length > 1 ? parts[1] : "");
    }
}

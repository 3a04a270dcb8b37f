package dev.weir.cli.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.ingest.Backfill;
import dev.weir.storage.postgres.Database;
import dev.weir.testkit.TestServers;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** A scenario that reaches behind Weir's back, into its topic and its schemas. */
abstract class SharedServers extends Scenario {
    protected final String prefix = weir.topic().replace(".repos", "");

    protected void execute(String statements) {
        try (Database database = weir.openForWriting()) {
            database.run(sql -> sql.execute(statements));
        }
    }

    protected List<String> select(String query) {
        try (Database database = weir.openForWriting()) {
            return database.call(sql -> sql.list(query, row -> row.getString(1)));
        }
    }

    protected List<String> schemas() {
        return select(
                "SELECT nspname FROM pg_namespace WHERE nspname ~ '^%s(_|$)' OR obj_description(oid) LIKE '%% prefix %1$s'"
                        .formatted(prefix));
    }

    protected void loseTheDatabase() {
        execute("DROP SCHEMA " + String.join(", ", schemas()) + " CASCADE");
    }

    protected static Admin kafka() {
        return Admin.create(Map.of("bootstrap.servers", TestServers.kafka()));
    }

    protected void append(String key, String version) {
        try (var producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", TestServers.kafka()), new StringSerializer(), new StringSerializer())) {
            ProducerRecord<String, String> record = new ProducerRecord<>(weir.topic(), 1, key, "");
            record.headers().add("v", version.getBytes(UTF_8));
            producer.send(record);
        }
    }

    protected Outcome run() {
        return Outcome.of(Stream.concat(
                        Stream.of(weir.runCommand(net.url(), Backfill.SEEN)), Stream.of("--port", 0, "--admin-port", 0))
                .toArray());
    }

    protected Outcome offline(Object... words) {
        return Outcome.of(Stream.concat(
                        Stream.of(words),
                        Stream.of(
                                "--kafka",
                                TestServers.kafka(),
                                "--postgres",
                                TestServers.postgres(),
                                "--prefix",
                                prefix))
                .toArray());
    }

    /** Waits for the ledger, which is not part of being caught up. */
    protected void stopWithAllReadersLevel() {
        Client.eventually()
                .until(() -> select(
                                "SELECT log_partition FROM reader_offsets GROUP BY 1 HAVING min(next_offset) < max(next_offset)")
                        .isEmpty());
        weir.close();
    }
}

package dev.weir.storage.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.embedded.kafka.EmbeddedKafka;
import dev.weir.embedded.process.Ports;
import dev.weir.embedded.process.Programs;
import dev.weir.storage.Prefix;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that takes only clients with TLS and a password. */
class SecureKafkaTest {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    @TempDir
    static Path folder;

    private static EmbeddedKafka broker;
    private static int port;

    @BeforeAll
    static void start() throws IOException {
        String keys = folder.resolve("keys.p12").toString();
        Programs.Result made = Programs.run(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keys,
                "-storepass",
                "store-secret"));
        assertThat(made.succeeded()).as(made.output()).isTrue();
        port = Ports.free(1).get(0);
        broker = EmbeddedKafka.start(Files.createDirectory(folder.resolve("kafka")), 0, settings -> {
            settings.merge("listeners", ",SASL_SSL://127.0.0.1:" + port, (old, more) -> old + "" + more);
            settings.putAll(Map.of(
                    "listener.security.protocol.map",
                    "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL",
                    "sasl.enabled.mechanisms",
                    "PLAIN",
                    "listener.name.sasl_ssl.plain.sasl.jaas.config",
                    LOGIN + "user_weir=\"right-secret\";",
                    "ssl.keystore.location",
                    keys,
                    "ssl.keystore.password",
                    "store-secret"));
        });
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    /** As Notepad would save a file that other clients use too. */
    private static KafkaAddress address(String password) throws IOException {
        Path file = Files.writeString(
                folder.resolve("client.properties"),
                String.join(
                        " \r\n",
                        "\ufeffsecurity.protocol=SASL_SSL",
                        "sasl.mechanism = PLAIN",
                        "sasl.jaas.config=" + LOGIN + "username=\"weir\" password=\"" + password + "\";",
                        "ssl.truststore.location=" + folder.resolve("keys.p12"),
                        "ssl.truststore.password=store-secret",
                        "acks=1",
                        "isolation.level=read_uncommitted",
                        "group.id=others"));
        return KafkaAddress.parse("127.0.0.1:" + port).with(KafkaAddress.readProperties(file));
    }

    private static Database database() {
        PostgresAddress address = PostgresAddress.parse(TestServers.postgres());
        Prefix prefix = new Prefix(TestServers.newPrefix());
        Migrations.apply(address, prefix);
        return Database.forWriting(address, prefix, "test", 1);
    }

    @Test
    void theLogIsMadeWithTheRightSettingsWrittenAndRead() throws IOException {
        LogEntry entry = new LogEntry.StatusEntry(new Did("did:plc:ana"), AccountStatus.DEACTIVATED);
        try (Database database = database();
                Log log = Log.open(address("right-secret"), database, OptionalInt.of(1));
                LogWriter writer = log.takeOver();
                LogReader reader = log.reader("test", database)) {
            writer.append(List.of(entry));
            Batch batch = await().until(() -> reader.read(Linger.NONE), Optional::isPresent)
                    .orElseThrow();
            assertThat(batch.entries()).containsExactly(entry);
            assertThat(Log.inspect(address("right-secret"), database.prefix())).contains(List.of());
        }
    }

    @Test
    void aWrongPasswordIsNamedAsTheCauseAndNotShown() throws IOException {
        KafkaAddress address = address("wrong-secret");
        assertThat(Supervisor.describe(catchThrowable(() -> Log.inspect(address, new Prefix("any")))))
                .contains("--kafka-config", "Invalid username or password")
                .doesNotContain("secret");
    }

    @Test
    void wrongSettingsOfATopicThatExistsAreReportedWithTheirRemedy() throws Exception {
        KafkaAddress address = address("right-secret");
        try (Database database = database();
                Admin admin = Admin.create(address.clientSettings("test"))) {
            assertThat(Log.inspect(address, database.prefix())).isEmpty();
            admin.createTopics(List.of(new NewTopic(database.prefix().topic(), 2, (short) 1)))
                    .all()
                    .get();
            await().until(() -> Log.inspect(address, database.prefix()).isPresent());
            try (Log log = Log.open(address, database, OptionalInt.empty())) {
                assertThat(log.problems())
                        .map(problem -> problem.replaceFirst(".* has (.*?)=.*--add-config ", "$1 "))
                        .containsExactly(
                                "cleanup.policy cleanup.policy=compact",
                                "delete.retention.ms delete.retention.ms=604800000",
                                "max.compaction.lag.ms max.compaction.lag.ms=86400000",
                                "max.message.bytes max.message.bytes=3145728");
            }
        }
    }
}

package dev.weir.testkit;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** The compose file's Kafka and PostgreSQL, set up as the embedded ones are. Testcontainers removes them when the JVM ends. */
final class Containers {
    private static final String KAFKA_IMAGE = "apache/kafka:4.1.1";
    private static final String POSTGRES_IMAGE = "postgres:17";

    private static @Nullable String kafka;
    private static @Nullable String postgres;

    private Containers() {}

    static synchronized String kafka() {
        if (kafka == null) {
            requireEngine();
            KafkaContainer broker = new KafkaContainer(KAFKA_IMAGE)
                    .withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false")
                    .withEnv("KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS", "1")
                    .withEnv("KAFKA_LOG_CLEANER_BACKOFF_MS", "2000");
            broker.start();
            kafka = broker.getBootstrapServers();
        }
        return kafka;
    }

    static synchronized String postgres() {
        if (postgres == null) {
            requireEngine();
            PostgreSQLContainer server = new PostgreSQLContainer(POSTGRES_IMAGE)
                    .withUsername("weir")
                    .withPassword(UUID.randomUUID().toString())
                    .withDatabaseName("postgres")
                    .withEnv("POSTGRES_INITDB_ARGS", "--encoding=UTF8 --locale=C.UTF-8")
                    .withCommand("postgres", "-c", "shared_buffers=256MB"); // in place of one that turns fsync off
            server.start();
            postgres = "postgresql://weir:" + server.getPassword() + "@" + server.getHost() + ":"
                    + server.getMappedPort(PostgreSQLContainer.POSTGRESQL_PORT) + "/postgres?sslmode=disable";
        }
        return postgres;
    }

    private static void requireEngine() {
        if (!DockerClientFactory.instance().isDockerAvailable()) {
            throw new IllegalStateException(
                    "-Pcontainers needs a Docker engine, and none answers. Start one, or name it"
                            + " in DOCKER_HOST. Without -Pcontainers, the same tests run on the embedded servers.");
        }
    }
}

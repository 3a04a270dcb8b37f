package dev.weir.testkit;

import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.kafka.EmbeddedKafka;
import dev.weir.embedded.postgres.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One real Kafka broker and one real PostgreSQL for all the tests of a JVM: the embedded ones, or containers under
 * {@code -Pcontainers}. Tests keep apart by their prefix.
 */
public final class TestServers {
    private static final boolean IN_CONTAINERS = "containers".equals(System.getProperty("weir.servers"));
    private static final AtomicInteger PREFIXES = new AtomicInteger();
    private static final Path FOLDER = temporaryFolder();
    private static @Nullable EmbeddedKafka kafka;
    private static @Nullable EmbeddedPostgres postgres;

    private TestServers() {}

    public static synchronized String kafka() {
        if (IN_CONTAINERS) {
            return Containers.kafka();
        }
        if (kafka == null) {
            // This broker never crashes, and a busy machine must not make it miss its own heartbeat.
            kafka = EmbeddedKafka.start(subfolder("kafka"), 0, settings -> {
                settings.remove("log.flush.interval.messages");
                settings.remove("broker.session.timeout.ms");
                settings.remove("broker.heartbeat.interval.ms");
            });
        }
        return kafka.bootstrapServers();
    }

    public static synchronized String postgres() {
        if (IN_CONTAINERS) {
            return Containers.postgres();
        }
        if (postgres == null) {
            postgres = EmbeddedPostgres.start(subfolder("postgres"), null);
        }
        return postgres.url();
    }

    /** A prefix for topics and schemas that no other test has. */
    public static String newPrefix() {
        return "test" + PREFIXES.incrementAndGet();
    }

    private static Path temporaryFolder() {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(TestServers::stop));
            return Files.createTempDirectory("weir-test-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path subfolder(String name) {
        try {
            return Files.createDirectory(FOLDER.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static synchronized void stop() {
        if (kafka != null) {
            kafka.close();
        }
        if (postgres != null) {
            postgres.close();
        }
        try {
            FileTrees.delete(FOLDER);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

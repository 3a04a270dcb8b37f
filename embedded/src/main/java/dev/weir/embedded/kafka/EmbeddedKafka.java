package dev.weir.embedded.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.process.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real broker and its controller, on loopback. This is the only class that uses Kafka's internal API. */
public final class EmbeddedKafka implements AutoCloseable {
    private static final int NODE_ID = 1;
    private static final int START_ATTEMPTS = 3;
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(5);

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedKafka(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Starts on free ports, and returns when the broker takes requests. */
    public static EmbeddedKafka start(Path folder) {
        return start(folder, 0);
    }

    /** The same on a given port, so that clients find it again after a restart; 0 for any. */
    public static EmbeddedKafka start(Path folder, int fixedPort) {
        return start(folder, fixedPort, settings -> {});
    }

    /** The same with changes to the broker's settings, for tests that provoke its faults. */
    public static EmbeddedKafka start(Path folder, int fixedPort, Consumer<Properties> changes) {
        Path logs = folder.resolve("data");
        if (logs.toString().contains(",")) {
            throw new EmbeddedException("Kafka cannot keep its data in " + folder
                    + ", because it reads a comma as the end of a path. Name another folder with --data.");
        }
        for (int attempt = 1; ; attempt++) {
            try {
                if (!Files.exists(logs)) {
                    format(folder.resolve("draft"), logs);
                }
                List<Integer> ports = Ports.free(2);
                int port = fixedPort == 0 ? ports.get(0) : fixedPort;
                Properties settings = settings(logs, port, ports.get(1));
                changes.accept(settings);
                return new EmbeddedKafka(startServer(settings), port);
            } catch (Exception e) {
                if (attempt == START_ATTEMPTS || !isPortTaken(e)) {
                    throw new EmbeddedException("The embedded Kafka broker in " + folder + " did not start", e);
                }
            }
        }
    }

    /** Whatever its last moments claimed, every segment is checked. */
    static EmbeddedKafka startAfterFailure(Path folder, int port) {
        try {
            Files.deleteIfExists(folder.resolve("data/.kafka_cleanshutdown"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return start(folder, port);
    }

    /** The thread that wanted to end the JVM runs this, and then gets an exception. */
    static void insteadOfHalting(Runnable action) {
        Exit.Procedure procedure = (status, message) -> {
            action.run();
            throw new EmbeddedException("The embedded Kafka broker cannot go on");
        };
        Exit.setHaltProcedure(procedure);
        Exit.setExitProcedure(procedure);
    }

    static void allowHalting() {
        Exit.resetHaltProcedure();
        Exit.resetExitProcedure();
    }

    private static KafkaRaftServer startServer(Properties settings) {
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        try {
            server.startup();
            return server;
        } catch (RuntimeException e) {
            server.shutdown();
            throw e;
        }
    }

    private static boolean isPortTaken(Throwable failure) {
        return failure instanceof BindException || (failure.getCause() != null && isPortTaken(failure.getCause()));
    }

    /** Formats beside the real place, so that a crash leaves no half-made folder there. */
    private static void format(Path draft, Path logs) throws Exception {
        FileTrees.delete(draft);
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(NODE_ID)
                .setClusterId(Uuid.randomUuid().toString())
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .setControllerListenerName("CONTROLLER")
                .addDirectory(draft.toString())
                .setMetadataLogDirectory(draft.toString())
                .run();
        Files.move(draft, logs, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Properties settings(Path logs, int port, int controllerPort) {
        Properties settings = new Properties();
        BiConsumer<String, Object> set = (name, value) -> settings.setProperty(name, value.toString());
        set.accept("node.id", NODE_ID);
        set.accept("process.roles", "broker,controller");
        set.accept("listeners", "PLAINTEXT://127.0.0.1:" + port + ",CONTROLLER://127.0.0.1:" + controllerPort);
        set.accept("controller.listener.names", "CONTROLLER");
        set.accept("controller.quorum.voters", NODE_ID + "@127.0.0.1:" + controllerPort);
        set.accept("log.dirs", logs);
        set.accept("auto.create.topics.enable", false);

        // A lone broker has no replica to rely on, so it must reach the disk before it acknowledges.
        set.accept("log.flush.interval.messages", 1);
        set.accept("offsets.topic.replication.factor", 1);
        set.accept("offsets.topic.num.partitions", 1);
        set.accept("transaction.state.log.replication.factor", 1);
        set.accept("transaction.state.log.min.isr", 1);
        set.accept("transaction.state.log.num.partitions", 1);
        set.accept("group.initial.rebalance.delay.ms", 0);

        // After a crash the broker cannot register again until its old session has run out.
        set.accept("broker.session.timeout.ms", 2000);
        set.accept("broker.heartbeat.interval.ms", 200);

        set.accept("log.cleaner.dedupe.buffer.size", 8 * 1024 * 1024);
        set.accept("log.cleaner.backoff.ms", 2000);
        set.accept("num.network.threads", 2);
        set.accept("num.io.threads", 2);
        set.accept("background.threads", 2);
        return settings;
    }

    public String bootstrapServers() {
        return "127.0.0.1:" + port;
    }

    int port() {
        return port;
    }

    /** Stops one that has failed. It would wait for minutes for its controller's leave, which may be what has failed. */
    void abandon() {
        Thread closer = new Thread(this::close, "weir-broker-stop");
        closer.setDaemon(true);
        closer.start();
        try {
            do {
                closer.join(STOP_PATIENCE.toMillis());
                closer.interrupt();
            } while (closer.isAlive());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}

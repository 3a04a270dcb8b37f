package dev.weir.embedded.kafka;

import dev.weir.embedded.folder.Watchman;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the embedded broker from taking the process with it. A broker that cannot write to its only folder halts the JVM.
 * Here it is shut down instead, and started again on its port once there is room, recovering as after a crash.
 */
public final class BrokerKeeper implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerKeeper.class);
    private static final Duration GLANCE = Duration.ofMillis(100);

    private final Path folder;
    private final int port;
    private final AtomicBoolean hasFailed = new AtomicBoolean();
    private final Watchman keeper;
    private volatile @Nullable EmbeddedKafka broker;

    /** Kafka's hook is one for the whole JVM, so only one of these may be open at a time. */
    public BrokerKeeper(Path folder, BooleanSupplier hasRoom) {
        this.folder = folder;
        EmbeddedKafka.insteadOfHalting(() -> hasFailed.set(true));
        try {
            EmbeddedKafka first = EmbeddedKafka.start(folder);
            port = first.port();
            broker = first;
        } catch (RuntimeException e) {
            EmbeddedKafka.allowHalting();
            throw e;
        }
        keeper = new Watchman("Keeping the embedded broker", GLANCE, () -> keep(hasRoom));
    }

    private void keep(BooleanSupplier hasRoom) {
        EmbeddedKafka running = broker;
        if (running != null && hasFailed.get()) {
            LOG.error(
                    "The embedded Kafka broker has failed, as it does when the disk of {} is full or broken."
                            + " It is started again as soon as there is room. Queries are still answered.",
                    folder);
            broker = null;
            running.abandon();
        } else if (running == null && hasRoom.getAsBoolean()) {
            hasFailed.set(false);
            broker = EmbeddedKafka.startAfterFailure(folder, port);
            LOG.info("The embedded Kafka broker is running again");
        }
    }

    public String bootstrapServers() {
        return "127.0.0.1:" + port;
    }

    @Override
    public void close() {
        keeper.close();
        Optional.ofNullable(broker).ifPresent(hasFailed.get() ? EmbeddedKafka::abandon : EmbeddedKafka::close);
        EmbeddedKafka.allowHalting();
    }
}

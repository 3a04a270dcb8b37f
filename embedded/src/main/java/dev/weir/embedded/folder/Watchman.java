package dev.weir.embedded.folder;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does one round of work again and again on a thread of its own. A failure is logged once, and ends nothing. */
public final class Watchman implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Watchman.class);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);
    private static final Duration CLOSE_LIMIT = Duration.ofSeconds(30);

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread thread;

    /** One round. */
    @FunctionalInterface
    public interface Round {
        void run() throws IOException;
    }

    public Watchman(String name, Duration interval, Round round) {
        thread = new Thread(() -> watch(name, interval, round), "weir-" + name);
        thread.setDaemon(true);
        thread.start();
    }

    private void watch(String name, Duration interval, Round round) {
        boolean isFailing = false;
        try {
            while (!closed.await((isFailing ? AFTER_FAILURE : interval).toMillis(), TimeUnit.MILLISECONDS)) {
                try {
                    round.run();
                    isFailing = false;
                } catch (IOException | RuntimeException e) {
                    if (!isFailing) {
                        LOG.warn("{} failed and will go on", name, e);
                    }
                    isFailing = true;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets the round that is under way end. */
    @Override
    public void close() {
        closed.countDown();
        try {
            thread.join(CLOSE_LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

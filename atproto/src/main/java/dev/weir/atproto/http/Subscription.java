package dev.weir.atproto.http;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Quoting;
import io.netty.channel.EventLoop;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stays subscribed to an event stream, for ever, each connection taking up where its subscriber says. */
@SuppressWarnings("FutureReturnValueIgnored") // timers end with the event loop
public final class Subscription implements AutoCloseable {
    /**
     * How a stream is read.
     *
     * @param maxMessageBytes how much of a message is kept
     * @param maxSilence after this long with no message, it is dialled again. Pings do not count, as a stuck server sends
     *     those too. A server that does not even answer a ping is given up within a minute, whatever this is
     */
    public record Terms(int maxMessageBytes, Duration maxSilence, Backoff reconnects) {}

    private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);

    private final GuardedWebSockets sockets;
    private final EventLoop loop;
    private final Terms terms;
    private final Subscriber subscriber;
    private volatile @Nullable StreamConnection connection;
    private volatile @Nullable String problem;
    private volatile boolean isClosed;
    private boolean connectWhenThereIsRoom = true;
    private int failures;

    Subscription(GuardedWebSockets sockets, EventLoop loop, Terms terms, Subscriber subscriber) {
        this.sockets = sockets;
        this.loop = loop;
        this.terms = terms;
        this.subscriber = subscriber;
    }

    public boolean isConnected() {
        StreamConnection current = connection;
        return current != null && current.isOpen();
    }

    /** What last went wrong. It stands until a later connection makes progress, or stays open for a while. */
    public @Nullable String problem() {
        return problem;
    }

    /** Call this when the subscriber has room again. */
    public void resume() {
        onLoop(() -> {
            if (connection != null) {
                connection.readIfThereIsRoom();
            } else if (connectWhenThereIsRoom) {
                connect();
            }
        });
    }

    private void connect() {
        connectWhenThereIsRoom = !subscriber.hasRoom();
        if (connectWhenThereIsRoom || hasEnded()) {
            return;
        }
        CompletableFuture.completedFuture(subscriber)
                .thenCompose(Subscriber::target)
                .thenAcceptAsync(this::dial, loop)
                .exceptionally(failure -> {
                    onLoop(() -> retry(Supervisor.describe(failure), 0));
                    return null;
                });
    }

    private void dial(Subscriber.Target target) {
        if (hasEnded()) {
            return;
        }
        URI url = GuardedWebSockets.withScheme(target.url(), "^http", "ws");
        StreamConnection next = new StreamConnection(url, target.headers(), terms, subscriber, new Events(target));
        sockets.connect(url, next).exceptionally(failure -> {
            onLoop(() -> retry(target.redact(Supervisor.describe(failure)), 0));
            return null;
        });
    }

    private void recovered() {
        if (problem != null) {
            subscriber.recovered();
        }
        problem = null;
        failures = 0;
    }

    private void retry(String cause, int status) {
        if (!hasEnded()) {
            subscriber.failed(new Subscriber.Failure(cause, status, !cause.equals(problem)));
            problem = cause;
            failures = Math.min(failures, Integer.MAX_VALUE - 1) + 1;
            loop.schedule(this::connect, terms.reconnects().after(failures).toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private boolean hasEnded() {
        return isClosed || loop.isShuttingDown();
    }

    private void onLoop(Runnable work) {
        try {
            loop.execute(work);
        } catch (RejectedExecutionException e) {
            LOG.debug("The sockets are closed, so a subscription has nothing left to do");
        }
    }

    /** It does not wait, so a message that is being delivered may still arrive. */
    @Override
    public void close() {
        isClosed = true;
        onLoop(() -> {
            if (connection != null) {
                connection.end();
            }
        });
    }

    private final class Events implements StreamConnection.Events {
        private final Subscriber.Target target;

        Events(Subscriber.Target target) {
            this.target = target;
        }

        @Override
        public void connected(StreamConnection made) {
            connection = made;
            if (hasEnded()) {
                made.end();
            }
        }

        @Override
        public void opened() {
            subscriber.opened(failures > 0);
        }

        @Override
        public void stayedOpen() {
            recovered();
        }

        @Override
        public void ended(@Nullable String fault, int status, boolean wasSilent) {
            connection = null;
            subscriber.closed();
            boolean madeProgress = subscriber.madeProgress();
            if (madeProgress) {
                recovered();
            }
            if (fault == null && (madeProgress || wasSilent)) {
                connect();
            } else {
                retry(fault == null ? "it closed the connection" : Quoting.oneLine(target.redact(fault), 1000), status);
            }
        }
    }
}

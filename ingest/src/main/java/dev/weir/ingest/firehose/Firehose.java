package dev.weir.ingest.firehose;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.atproto.http.Subscriber;
import dev.weir.atproto.http.Subscription;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.sync.Envelope;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.FrameType;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.ingest.metrics.IngestMetrics;
import java.net.URI;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stays subscribed to a relay, each connection taking up where the last left off. All its work is on one thread. */
public final class Firehose implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Firehose.class);
    private static final Backoff RECONNECTS = new Backoff(Duration.ofMillis(400), Duration.ofSeconds(10));

    private final GuardedWebSockets sockets = GuardedWebSockets.trusting("firehose");
    private final Subscription subscription;

    /** Connects at once, and keeps trying. */
    public Firehose(URI relay, Duration silenceLimit, FrameSink sink, IngestMetrics metrics) {
        subscription = sockets.subscribe(
                new Subscription.Terms(FrameDecoder.MAX_FRAME_BYTES, silenceLimit, RECONNECTS),
                new Frames(Urls.xrpc(relay, "com.atproto.sync.subscribeRepos"), sink, metrics));
    }

    public boolean isConnected() {
        return subscription.isConnected();
    }

    /** What last went wrong. It stands until a later connection delivers something new, or stays open for a while. */
    public @Nullable String problem() {
        return subscription.problem();
    }

    /** Call this when the sink has room again. */
    public void resume() {
        subscription.resume();
    }

    @Override
    public void close() {
        sockets.close();
    }

    private static final class Frames implements Subscriber {
        private final URI endpoint;
        private final FrameSink sink;
        private final IngestMetrics metrics;
        private OptionalLong cursor = OptionalLong.empty();

        Frames(URI endpoint, FrameSink sink, IngestMetrics metrics) {
            this.endpoint = endpoint;
            this.sink = sink;
            this.metrics = metrics;
        }

        @Override
        public CompletableFuture<Target> target() {
            cursor = sink.lastReceived();
            return CompletableFuture.completedFuture(new Target(
                    cursor.isPresent() ? Urls.withParameter(endpoint, "cursor", cursor.getAsLong()) : endpoint));
        }

        @Override
        public void receive(Bytes content, long size) {
            Envelope envelope = Envelope.peek(content);
            sink.accept(envelope, content, size);
            if (envelope.type() == FrameType.ERROR) {
                throw new Fault("it sent the error " + Quoting.oneLine(envelope.notice(), 300)
                        + (envelope.notice().startsWith("FutureCursor") ? ". " + FrameSink.WAY_OUT : ""));
            } else if (envelope.type() == FrameType.INFO) {
                LOG.warn("The relay says {}", Quoting.oneLine(envelope.notice(), 300));
            }
        }

        @Override
        public boolean hasRoom() {
            return sink.hasRoom();
        }

        @Override
        public boolean madeProgress() {
            return !sink.lastReceived().equals(cursor);
        }

        @Override
        public void opened(boolean afterFailure) {
            sink.connected(afterFailure);
            metrics.connected();
        }

        @Override
        public void closed() {
            metrics.cursorAge().disconnected();
        }

        @Override
        public void failed(Failure failure) {
            metrics.relayFailed();
            if (failure.isNew()) {
                LOG.warn("No firehose from {}: {}. Trying again.", endpoint.getAuthority(), failure.cause());
            }
        }

        @Override
        public void recovered() {
            LOG.info("The relay is back");
        }
    }
}

package dev.weir.cli.doctor;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.Envelope;
import dev.weir.ingest.firehose.Firehose;
import dev.weir.ingest.firehose.FrameSink;
import dev.weir.ingest.metrics.IngestMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.OptionalLong;

/** Subscribes to the firehose as ingest does, and hangs up. */
final class Relay implements FrameSink {
    static final String REMEDY =
            "Check --relay: it is the base URL of a relay or a PDS. A firewall or a proxy on the way must let WebSockets through.";

    /** After the handshake, a relay that turns us away says so at once. A quiet one says nothing. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private static final Duration GLANCE = Duration.ofMillis(20);

    private final StopSignal heard = new StopSignal();

    private Relay() {}

    static Finding check(URI url, Duration patience) {
        Relay sink = new Relay();
        try (Firehose firehose =
                new Firehose(url, patience.multipliedBy(2), sink, new IngestMetrics(new SimpleMeterRegistry()))) {
            long deadline = System.nanoTime() + patience.toNanos();
            while (firehose.problem() == null && System.nanoTime() - deadline < 0) {
                boolean wasOpen = firehose.isConnected();
                if (!sink.heard.pause(wasOpen ? QUIET : GLANCE)) {
                    return Finding.ok(url + " sends events.");
                } else if (wasOpen && firehose.isConnected() && firehose.problem() == null) {
                    return Finding.ok(url + " took the subscription, and is quiet just now.");
                }
            }
            String problem = requireNonNullElse(firehose.problem(), "no answer within " + patience.toSeconds() + " s");
            return Finding.failed(Finding.sentence("No firehose from " + url + ": " + problem), REMEDY);
        }
    }

    @Override
    public void accept(Envelope envelope, Bytes frame, long size) {
        if (envelope.type().concernsAnAccount()) {
            heard.raise();
        }
    }

    @Override
    public void connected(boolean afterFailure) {}

    @Override
    public OptionalLong lastReceived() {
        return OptionalLong.empty();
    }

    @Override
    public boolean hasRoom() {
        return !heard.isRaised();
    }
}

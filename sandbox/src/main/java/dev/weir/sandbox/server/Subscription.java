package dev.weir.sandbox.server;

import dev.weir.queryapi.http.WebSocket;
import dev.weir.sandbox.network.Change;
import dev.weir.sandbox.network.Frame;
import dev.weir.sandbox.network.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one subscriber the frames after its cursor, at its own pace, until it goes. */
record Subscription(Network network, WebSocket socket, long cursor) implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);
    private static final Duration PATIENCE = Duration.ofMillis(500);

    @Override
    public void run() {
        try (socket) {
            if (cursor > network.lastSeq()) {
                socket.send(Frame.error("FutureCursor", "The stream has only reached " + network.lastSeq()));
                return;
            }
            for (long sent = cursor; socket.isOpen(); ) {
                for (Change.Message message : network.framesAfter(sent, PATIENCE)) {
                    if (sent > 0 && message.seq() > sent + 1) {
                        socket.send(Frame.info("OutdatedCursor", "The frames before " + message.seq() + " are gone"));
                    }
                    socket.send(message.bytes());
                    sent = message.seq();
                }
            }
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("A subscription has ended", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

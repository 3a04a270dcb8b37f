package dev.weir.ingest.moderation;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.atproto.http.Subscriber;
import dev.weir.atproto.http.Subscription;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.sync.StreamMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A labeler's {@code subscribeLabels}. It is dialled for ever, and is not read while too much of it waits. */
final class LabelStream implements Subscriber, AutoCloseable {
    private static final int MAX_MESSAGE_BYTES = 5 * 1024 * 1024;
    private static final int MAX_WAITING_BYTES = 4 * 1024 * 1024;
    private static final int LABELS_AT_ONCE = 2000;

    /** Counted for each message besides its bytes, so that empty ones fill the queue too. */
    private static final int MESSAGE_OVERHEAD = 100;

    private static final Subscription.Terms TERMS = new Subscription.Terms(
            MAX_MESSAGE_BYTES, Duration.ofMinutes(10), new Backoff(Duration.ofMillis(250), Duration.ofSeconds(10)));

    private record Message(List<Value> labels, long seq, int bytes) {}

    private final LabelerIdentity identity;
    private final BlockingQueue<Message> waiting = new LinkedBlockingQueue<>();
    private final AtomicLong waitingBytes = new AtomicLong();
    private final Subscription subscription;
    private volatile long received;
    private volatile long receivedAtDialling;
    private volatile boolean isRefused;

    LabelStream(GuardedWebSockets sockets, LabelerIdentity identity, long cursor) {
        this.identity = identity;
        received = cursor;
        subscription = sockets.subscribe(TERMS, this);
    }

    /** Whether the labeler seems to have no stream. */
    boolean isRefused() {
        return isRefused;
    }

    boolean isConnected() {
        return subscription.isConnected();
    }

    @Nullable
    String problem() {
        return subscription.problem();
    }

    boolean hasWaiting() {
        return !waiting.isEmpty();
    }

    /** What has come, or null if nothing does in that time. */
    @Nullable
    LabelPage next(Duration patience) throws InterruptedException {
        List<Value> labels = new ArrayList<>();
        Message last = null;
        for (Message message = waiting.poll(patience.toMillis(), TimeUnit.MILLISECONDS);
                message != null;
                message = labels.size() < LABELS_AT_ONCE ? waiting.poll() : null) {
            labels.addAll(message.labels());
            waitingBytes.addAndGet(-message.bytes());
            last = message;
        }
        if (last == null) {
            return null;
        }
        subscription.resume();
        return new LabelPage(labels, last.seq(), null);
    }

    @Override
    public CompletableFuture<Target> target() {
        receivedAtDialling = received;
        return identity.lookUp()
                .thenApply(found -> new Target(Urls.withParameter(
                        Urls.xrpc(found.url(), "com.atproto.label.subscribeLabels"), "cursor", received)));
    }

    @Override
    public void receive(Bytes content, long size) {
        try {
            if (size > MAX_MESSAGE_BYTES) {
                throw new DataException("it has more than " + MAX_MESSAGE_BYTES + " bytes");
            }
            StreamMessage message = StreamMessage.read(content);
            if (message.kind().equals("#labels")) {
                received = message.body().integer("seq");
                add(message.body().require("labels", Value.Array.class).items(), content.length());
            } else if (message.kind().equals(StreamMessage.ERROR)) {
                if (message.name().equals("FutureCursor")) { // it has begun to count again
                    received = 0;
                    add(List.of(), 0);
                }
                throw new Fault("it sent the error " + message.notice());
            }
        } catch (DataException e) {
            add(List.of(new Value.Text("a message cannot be read: " + e.getMessage())), 0);
        }
    }

    private void add(List<Value> labels, int bytes) {
        waitingBytes.addAndGet(bytes + MESSAGE_OVERHEAD);
        waiting.add(new Message(labels, received, bytes + MESSAGE_OVERHEAD));
    }

    @Override
    public boolean hasRoom() {
        return waitingBytes.get() < MAX_WAITING_BYTES;
    }

    @Override
    public boolean madeProgress() {
        return received > receivedAtDialling;
    }

    @Override
    public void opened(boolean afterFailure) {
        isRefused = false;
    }

    /**
     * One that has sent labels is only busy or broken, unless it says otherwise. Of any other no failure is trusted to pass:
     * Bluesky's own server hangs up on a stream that it does not have, and a proxy makes a 502 of that.
     */
    @Override
    public void failed(Failure failure) {
        int status = failure.status();
        isRefused = status != 429 && (received == 0 || status == 501 || (status > 0 && status < 500));
    }

    @Override
    public void close() {
        subscription.close();
    }
}

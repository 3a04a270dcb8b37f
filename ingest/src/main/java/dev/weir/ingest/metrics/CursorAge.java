package dev.weir.ingest.metrics;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.Envelope;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import java.util.function.LongSupplier;

/**
 * How far the saved cursor is behind the relay, in time. Only {@link #saved} makes it younger, so it grows by itself
 * whatever has stopped. A relay that is connected and says nothing has nothing to say, however old its last frame is.
 */
public final class CursorAge {
    private static final long QUIET_MILLIS = 2000;
    private static final long SAMPLE_INTERVAL_MILLIS = 20;

    /** A frame's time is set by its PDS, whose clock may be anywhere. So the median of several counts. */
    private static final int SAMPLES = 15;

    private final LongSupplier clock;
    private final Deque<Long> delays = new ArrayDeque<>();
    private boolean isConnected;
    private boolean isStandingBy;
    private long heardAt;
    private long sampledAt;
    private long receivedUpTo;
    private long savedUpTo;

    /** The clock gives milliseconds since 1970. */
    CursorAge(LongSupplier clock) {
        this.clock = clock;
        savedUpTo = clock.getAsLong();
        receivedUpTo = savedUpTo;
    }

    /** While the cursor is another process's, it has no age here. */
    synchronized void setStandingBy(boolean isSo) {
        if (isStandingBy && !isSo) {
            savedUpTo = clock.getAsLong();
        }
        isStandingBy = isSo;
    }

    /** What was received and not saved will come again. */
    public synchronized void rewind() {
        receivedUpTo = savedUpTo;
        disconnected();
    }

    synchronized void connected() {
        isConnected = true;
        heardAt = clock.getAsLong();
    }

    public synchronized void disconnected() {
        isConnected = false;
        delays.clear();
    }

    synchronized void received(Bytes frame) {
        long now = clock.getAsLong();
        if (now - heardAt >= QUIET_MILLIS) {
            delays.clear();
        }
        heardAt = now;
        if (delays.isEmpty() || Math.abs(now - sampledAt) >= SAMPLE_INTERVAL_MILLIS) {
            sampledAt = now;
            Envelope.timeOf(frame).map(Instant::toEpochMilli).ifPresent(sent -> delays.add(Math.max(0, now - sent)));
            if (delays.size() > SAMPLES) {
                delays.remove();
            }
        }
    }

    /** Call it often, whenever the stored cursor is up to date, with when the oldest frame that holds it back came. */
    public synchronized void saved(OptionalLong oldestUnfinished) {
        long now = clock.getAsLong();
        long delay =
                delays.stream().sorted().skip(delays.size() / 2).findFirst().orElse(0L);
        if (isConnected && now - heardAt >= QUIET_MILLIS) {
            receivedUpTo = now;
        } else if (!delays.isEmpty()) {
            receivedUpTo = now - delay;
        }
        savedUpTo = Math.min(receivedUpTo, oldestUnfinished.isPresent() ? oldestUnfinished.getAsLong() - delay : now);
    }

    synchronized Duration get() {
        return isStandingBy ? Duration.ZERO : Duration.ofMillis(Math.max(0, clock.getAsLong() - savedUpTo));
    }
}

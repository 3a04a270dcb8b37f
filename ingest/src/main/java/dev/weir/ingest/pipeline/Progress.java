package dev.weir.ingest.pipeline;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Knows which frames are still on their way to the log. From that come the cursor, which never passes one of them, and
 * the bound on all of the pipeline's queues at once.
 */
public final class Progress {
    /** Held by a piece of work until its outcome is in the log. */
    static final class Ticket {
        private final OptionalLong cursorBefore;
        private final int bytes;

        /** When its frame came off the socket, in milliseconds since 1970; 0 for work that no frame has brought. */
        final long receivedMillis;

        private Ticket(OptionalLong cursorBefore, int bytes, long receivedMillis) {
            this.receivedMillis = receivedMillis;
            this.cursorBefore = cursorBefore;
            this.bytes = bytes;
        }
    }

    static final int MAX_FRAMES = 8192;
    static final int MAX_BYTES = 32 * 1024 * 1024;

    /**
     * How many frames may wait for a verifier's time. The rest of the room is for those that wait for a look-up or for the
     * log. A longer queue would make nothing faster: its frames would leave the caches, and outlive collections.
     */
    static final int MAX_QUEUED = 1024;

    private final AtomicInteger queued = new AtomicInteger();
    private final Set<Ticket> frames = new LinkedHashSet<>();
    private final Set<Ticket> errands = new HashSet<>();
    private OptionalLong received;
    private long bytes;
    private volatile boolean hasRoom = true;
    private volatile Runnable onRoom = () -> {};

    public Progress(OptionalLong cursor) {
        received = cursor;
    }

    /** Sets what to call when there is room again after there was none. */
    public void onRoom(Runnable listener) {
        onRoom = listener;
        listener.run(); // in case it has happened already
    }

    /** A frame that needs no work. */
    synchronized void pass(long seq) {
        if (seq > received.orElse(0)) {
            received = OptionalLong.of(seq);
        }
    }

    /** A frame that holds the cursor back until its ticket is closed. */
    synchronized Ticket admit(long seq, int size) {
        // The very first frame has no cursor before it, and the one just below its own leads back to it.
        Ticket ticket = new Ticket(
                received.isEmpty() && seq > 0 ? OptionalLong.of(seq - 1) : received, size, System.currentTimeMillis());
        frames.add(ticket);
        bytes += size;
        hasRoom = frames.size() < MAX_FRAMES && bytes < MAX_BYTES;
        pass(seq);
        return ticket;
    }

    void enterQueue() {
        queued.incrementAndGet();
    }

    void leaveQueue() {
        if (queued.decrementAndGet() == MAX_QUEUED / 2) {
            onRoom.run();
        }
    }

    /** Work that counts as unfinished, but that the cursor need not wait for. */
    synchronized Ticket errand() {
        Ticket ticket = new Ticket(OptionalLong.empty(), 0, 0);
        errands.add(ticket);
        return ticket;
    }

    void close(Collection<Ticket> tickets) {
        boolean hadRoom;
        synchronized (this) {
            for (Ticket ticket : tickets) {
                if (frames.remove(ticket) || errands.remove(ticket)) {
                    bytes -= ticket.bytes;
                }
            }
            hadRoom = hasRoom;
            hasRoom = frames.size() < MAX_FRAMES && bytes < MAX_BYTES;
            notifyAll();
        }
        if (!hadRoom && hasRoom) {
            onRoom.run();
        }
    }

    boolean hasRoom() {
        return hasRoom && queued.get() < MAX_QUEUED;
    }

    synchronized OptionalLong lastReceived() {
        return received;
    }

    /** The {@code seq} up to which every frame is done with. */
    synchronized OptionalLong cursor() {
        return frames.isEmpty() ? received : frames.iterator().next().cursorBefore;
    }

    /** When the frame came that holds the cursor back, in milliseconds since 1970. */
    synchronized OptionalLong oldestUnfinished() {
        return frames.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(frames.iterator().next().receivedMillis);
    }

    /** Whether the verifiers need all the time that they can get. */
    public boolean isBehind() {
        return framesInFlight() > MAX_FRAMES / 4 || !hasRoom || queued.get() > MAX_QUEUED / 4;
    }

    synchronized int framesInFlight() {
        return frames.size();
    }

    public synchronized int unfinished() {
        return frames.size() + errands.size();
    }

    /** Waits until no frame is on its way, or the time is up. */
    public synchronized void awaitIdle(Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            while (!frames.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package dev.weir.stratos.fetch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Events on their way from a service's sockets to the database. While it is full, a socket that brings one more stops. */
final class Inbox {
    private static final long MAX_BYTES = 16L * 1024 * 1024;

    /** What any message counts as, which bounds their number too. */
    private static final long LEAST_BYTES = 4096;

    private static final int BATCH = 256;

    private record Message(List<StreamEvent> events, long bytes) {}

    private final BlockingQueue<Message> messages = new LinkedBlockingQueue<>();
    private final AtomicLong bytes = new AtomicLong();
    private final Set<Runnable> stopped = ConcurrentHashMap.newKeySet();

    void add(List<StreamEvent> events, long size) {
        Message message = new Message(events, Math.max(size, LEAST_BYTES));
        bytes.addAndGet(message.bytes());
        messages.add(message);
    }

    /** If there is none, {@code resume} runs once there is. */
    boolean hasRoom(Runnable resume) {
        boolean hasRoom = bytes.get() < MAX_BYTES;
        if (!hasRoom) {
            stopped.add(resume);
        }
        return hasRoom;
    }

    boolean hasStoppedASocket() {
        return !stopped.isEmpty();
    }

    boolean isEmpty() {
        return messages.isEmpty();
    }

    /** What has come, or nothing if the time passes first. */
    List<StreamEvent> take(Duration patience) throws InterruptedException {
        if (bytes.get() < MAX_BYTES / 2) {
            for (Runnable resume : List.copyOf(stopped)) {
                stopped.remove(resume);
                resume.run();
            }
        }
        List<Message> taken = new ArrayList<>();
        Optional.ofNullable(messages.poll(patience.toNanos(), TimeUnit.NANOSECONDS))
                .ifPresent(taken::add);
        messages.drainTo(taken, BATCH);
        taken.forEach(message -> bytes.addAndGet(-message.bytes()));
        return taken.stream().flatMap(message -> message.events().stream()).toList();
    }
}

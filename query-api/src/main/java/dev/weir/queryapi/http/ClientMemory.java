package dev.weir.queryapi.http;

import static java.util.Objects.requireNonNullElse;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Bounds the memory that a port holds while it waits for clients. When it runs out, those who have held theirs longest
 * lose it, so that slow clients cannot use it up and have the quick ones refused.
 */
final class ClientMemory {
    /** Lets go of what it holds, soon. */
    interface Holder {
        void evict();
    }

    private final long budget;

    /** The oldest first. */
    private final Map<Holder, Long> holders = new LinkedHashMap<>();

    private long held;

    ClientMemory(long budget) {
        this.budget = budget;
    }

    /** Sets how much it holds. It keeps its place in the order, and is not evicted for this itself. */
    synchronized void hold(Holder holder, long bytes) {
        held += bytes - requireNonNullElse(holders.put(holder, bytes), 0L);
        Iterator<Map.Entry<Holder, Long>> oldest = holders.entrySet().iterator();
        while (held > budget && oldest.hasNext()) {
            Map.Entry<Holder, Long> other = oldest.next();
            if (!other.getKey().equals(holder)) {
                held -= other.getValue();
                other.getKey().evict();
                oldest.remove();
            }
        }
    }

    synchronized void release(Holder holder) {
        held -= requireNonNullElse(holders.remove(holder), 0L);
    }

    synchronized long held() {
        return held;
    }
}

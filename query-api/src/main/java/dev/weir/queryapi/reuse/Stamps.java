package dev.weir.queryapi.reuse;

import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.changes.Topics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * When each DID, handle and URI was last named by a change in one generation. Time is the sum of the journal's ends, which
 * rises with every batch. A stamp may be later than its change, and names may share one: either only costs a read.
 */
final class Stamps {
    private static final int SLOTS = 1 << 17;

    /** Reading more of the journal than this would cost a request more than it can save. */
    private static final int MOST_CHANGES = 2000;

    private final AtomicLongArray byName = new AtomicLongArray(SLOTS);
    private volatile long ofEverything;
    private volatile long known = -1;
    private Map<Integer, Long> knownEnds = Map.of();

    /** Returns the time of the journal's snapshot, and has by then stamped every change up to it. */
    long catchUp(ChangeJournal journal) {
        Map<Integer, Long> ends = journal.ends();
        long now = ends.values().stream().mapToLong(Long::longValue).sum();
        if (now > known) {
            advance(journal, ends, now);
        }
        return now;
    }

    private synchronized void advance(ChangeJournal journal, Map<Integer, Long> ends, long now) {
        if (now <= known) {
            return;
        }
        for (long topic :
                known < 0 || now - known > MOST_CHANGES ? Set.of(Topics.EVERYTHING) : journal.topics(knownEnds, ends)) {
            if (Topics.nameOf(topic) == Topics.ANY) {
                ofEverything = now;
            } else {
                byName.set(slotOf(Topics.nameOf(topic)), now);
            }
        }
        knownEnds = ends;
        known = now;
    }

    boolean isUnchangedSince(long time, List<String> names) {
        for (String name : names) {
            if (byName.get(slotOf(Topics.hash(name))) > time) {
                return false;
            }
        }
        return ofEverything <= time;
    }

    private static int slotOf(int hash) {
        return (hash ^ hash >>> Short.SIZE) & (SLOTS - 1);
    }
}

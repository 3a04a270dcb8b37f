package dev.weir.atproto.repo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Where in a file each block starts, in one {@code long} a block: part of a hash of its CID, and its offset. */
final class BlockIndex {
    private static final int OFFSET_BITS = 36;
    private static final long OFFSET_MASK = (1L << OFFSET_BITS) - 1;

    /** Chosen afresh for each file, so that no author can mine CIDs that collide. */
    private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

    private long[] slots = new long[256];
    private int size;

    int size() {
        return size;
    }

    /** The offset must be above 0. */
    void add(Cid cid, long offset) {
        if (++size > slots.length / 4 * 3) {
            long[] old = slots;
            slots = new long[2 * old.length];
            Arrays.stream(old).filter(slot -> slot != 0).forEach(this::insert);
        }
        insert(tagOf(cid) << OFFSET_BITS | offset);
    }

    private void insert(long entry) {
        int slot = (int) (entry >>> OFFSET_BITS) & (slots.length - 1);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
    }

    /** Tries each offset at which the block may be, and returns the first result that is not null. */
    <T> @Nullable T find(Cid cid, LongFunction<@Nullable T> attempt) {
        long tag = tagOf(cid);
        for (int slot = (int) tag & (slots.length - 1); slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            T found = slots[slot] >>> OFFSET_BITS == tag ? attempt.apply(slots[slot] & OFFSET_MASK) : null;
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private long tagOf(Cid cid) {
        Bytes binary = cid.binary();
        long end = 0;
        for (int i = Math.max(0, binary.length() - Long.BYTES); i < binary.length(); i++) {
            end = end << Byte.SIZE | binary.get(i);
        }
        return (end * multiplier) >>> OFFSET_BITS;
    }
}

package dev.weir.ingest.ledger;

import java.util.Arrays;

/**
 * The tracked DIDs, as 64-bit hashes: at most 32 bytes an account, and no object. A collision makes an account look
 * tracked, which costs one look in the ledger. Its users hold its lock.
 */
public final class TrackedAccounts {
    private long[] slots = new long[1024];
    private int size;

    public boolean contains(String did) {
        return slots[find(slots, hash(did))] != 0;
    }

    /** Returns true if it was not there. */
    public boolean add(String did) {
        long hash = hash(did);
        int slot = find(slots, hash);
        if (slots[slot] != 0) {
            return false;
        }
        slots[slot] = hash;
        if (++size > slots.length / 2) {
            long[] larger = new long[slots.length * 2];
            Arrays.stream(slots).filter(held -> held != 0).forEach(held -> larger[find(larger, held)] = held);
            slots = larger;
        }
        return true;
    }

    /** The slot that holds the hash, or the empty one where it belongs. */
    private static int find(long[] table, long hash) {
        int slot = Long.hashCode(hash) & (table.length - 1);
        while (table[slot] != 0 && table[slot] != hash) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    /** FNV-1a, but never 0. */
    private static long hash(String did) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < did.length(); i++) {
            hash = (hash ^ did.charAt(i)) * 0x100000001b3L;
        }
        return hash == 0 ? 1 : hash;
    }
}

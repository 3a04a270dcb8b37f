package dev.weir.atproto.repo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Sha256;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One node of a Merkle search tree: keys of one height in byte order, and a subtree or nothing on either side of each.
 * Subtrees are exactly one lower, so a node in the middle of the tree may have no keys.
 */
final class MstNode {
    /** A key, its record, and the subtree of the keys between it and the next. */
    @SuppressWarnings("ArrayRecordComponent") // never compared as a whole
    record Entry(byte[] key, Cid value, @Nullable MstLink right) {
        Entry withRight(@Nullable MstLink other) {
            return new Entry(key, value, other);
        }
    }

    /** A node holds four keys on average. More than this takes keys that were mined to slow readers down. */
    private static final int MAX_ENTRIES = 1024;

    private static final int MAX_KEY_BYTES = 1024;
    private static final int USUAL_ENTRY_BYTES = 112;

    final int height;
    final @Nullable MstLink left;
    final List<Entry> entries;

    MstNode(int height, @Nullable MstLink left, List<Entry> entries) {
        this.height = height;
        this.left = left;
        this.entries = entries;
    }

    /** The subtree before the entry at {@code gap}; {@code entries.size()} gives the last. */
    @Nullable
    MstLink child(int gap) {
        return gap == 0 ? left : entries.get(gap - 1).right();
    }

    MstNode withChild(int gap, @Nullable MstLink child) {
        if (gap == 0) {
            return new MstNode(height, child, entries);
        }
        List<Entry> changed = new ArrayList<>(entries);
        changed.set(gap - 1, entries.get(gap - 1).withRight(child));
        return new MstNode(height, left, changed);
    }

    /** The index of the first entry whose key is not before {@code key}. */
    int gapFor(byte[] key) {
        int gap = 0;
        while (gap < entries.size() && Arrays.compareUnsigned(entries.get(gap).key(), key) < 0) {
            gap++;
        }
        return gap;
    }

    boolean hasKeyAt(int index, byte[] key) {
        return index < entries.size() && Arrays.equals(entries.get(index).key(), key);
    }

    boolean isEmpty() {
        return left == null && entries.isEmpty();
    }

    /** Two leading zero bits of the key's hash make one level. */
    static int heightOf(byte[] key) {
        int zeros = 0;
        for (byte next : Sha256.of(key)) {
            zeros += Integer.numberOfLeadingZeros(next & 0xff) - 24;
            if (next != 0) {
                break;
            }
        }
        return zeros / 2;
    }

    static int sharedPrefix(byte[] a, byte[] b) {
        int mismatch = Arrays.mismatch(a, b);
        return mismatch < 0 ? a.length : mismatch;
    }

    Bytes encode() {
        CborWriter writer = new CborWriter(USUAL_ENTRY_BYTES * (entries.size() + 1))
                .map(2)
                .letter('e')
                .array(entries.size());
        byte[] previous = {};
        for (Entry entry : entries) {
            int shared = sharedPrefix(previous, entry.key());
            writer.map(4)
                    .letter('k')
                    .bytes(Bytes.wrap(entry.key()).slice(shared, entry.key().length))
                    .letter('p')
                    .integer(shared)
                    .letter('t')
                    .link(cidOf(entry.right()))
                    .letter('v')
                    .link(entry.value());
            previous = entry.key();
        }
        return writer.letter('l').link(cidOf(left)).toBytes();
    }

    private static @Nullable Cid cidOf(@Nullable MstLink link) {
        return link == null ? null : link.cid();
    }

    /** Reads a node and checks that it is the one encoding of a node that may stand at {@code place}. */
    static MstNode decode(Bytes block, MstLink.Place place) {
        CborReader reader = new CborReader(block);
        check(reader.readMapSize() == 2, "does not have two fields");
        int size = field(reader, 'e').readArraySize();
        check(size <= MAX_ENTRIES, "is too wide");
        byte[][] keys = new byte[size][];
        Cid[] values = new Cid[size];
        @Nullable Cid[] rights = new Cid[size];
        for (int i = 0; i < size; i++) {
            check(reader.readMapSize() == 4, "has an entry without four fields");
            keys[i] = readKey(reader, i == 0 ? new byte[0] : keys[i - 1]);
            rights[i] = field(reader, 't').readNull() ? null : readLink(reader);
            values[i] = readLink(field(reader, 'v'));
        }
        Cid left = field(reader, 'l').readNull() ? null : readLink(reader);
        reader.expectEnd();

        int height = checkKeys(keys, place);
        check(size > 0 || (left == null) == place.isRoot(), "is empty and should have been pruned");
        List<Entry> entries = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            byte[] upper = i + 1 < size ? keys[i + 1] : place.upper();
            entries.add(new Entry(keys[i], values[i], subtree(rights[i], height, keys[i], upper)));
        }
        return new MstNode(height, subtree(left, height, place.lower(), size > 0 ? keys[0] : place.upper()), entries);
    }

    private static byte[] readKey(CborReader reader, byte[] previous) {
        Bytes suffix = field(reader, 'k').readBytes();
        long shared = field(reader, 'p').readLong();
        check(shared >= 0 && shared <= previous.length, "shares more of a key than there is");
        check(shared + suffix.length() <= MAX_KEY_BYTES, "has a key that is too long");
        byte[] key = Arrays.copyOf(previous, (int) shared + suffix.length());
        suffix.copyTo(key, (int) shared);
        check(sharedPrefix(previous, key) == shared, "does not share a key's whole prefix");
        check(Arrays.compareUnsigned(previous, key) < 0, "has keys out of order");
        return key;
    }

    /** Returns the node's height. */
    private static int checkKeys(byte[][] keys, MstLink.Place place) {
        if (keys.length == 0) {
            return place.isRoot() ? 0 : place.height();
        }
        int height = place.isRoot() ? heightOf(keys[0]) : place.height();
        for (byte[] key : keys) {
            check(heightOf(key) == height, "has a key of another height");
        }
        check(place.admits(keys[0]) && place.admits(keys[keys.length - 1]), "has a key that belongs elsewhere");
        return height;
    }

    private static @Nullable MstLink subtree(
            @Nullable Cid cid, int parentHeight, byte @Nullable [] lower, byte @Nullable [] upper) {
        if (cid == null) {
            return null;
        }
        check(parentHeight > 0, "has a subtree below the lowest level");
        return MstLink.stored(cid, new MstLink.Place(parentHeight - 1, lower, upper));
    }

    private static Cid readLink(CborReader reader) {
        Cid link = reader.readLink();
        check(link.isDagCbor(), "has a link that is not SHA-256 of DAG-CBOR");
        return link;
    }

    private static CborReader field(CborReader reader, char name) {
        check(reader.readLetter(name), "has a field that is unknown or out of order");
        return reader;
    }

    private static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new DataException("a tree node " + otherwise);
        }
    }
}

package dev.weir.atproto.repo;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A subtree that is known by its CID, by its top node, or both. The missing half is worked out on demand. */
final class MstLink {
    /** What a stored node's parent says about it: its height, and the keys that all of its own lie between. */
    @SuppressWarnings("ArrayRecordComponent") // never compared as a whole
    record Place(int height, byte @Nullable [] lower, byte @Nullable [] upper) {
        static final Place ROOT = new Place(-1, null, null);

        boolean isRoot() {
            return height < 0;
        }

        boolean admits(byte[] key) {
            return (lower == null || Arrays.compareUnsigned(lower, key) < 0)
                    && (upper == null || Arrays.compareUnsigned(key, upper) < 0);
        }
    }

    private final Place place;
    private @Nullable Cid cid;
    private @Nullable MstNode node;

    private MstLink(@Nullable Cid cid, @Nullable MstNode node, Place place) {
        this.cid = cid;
        this.node = node;
        this.place = place;
    }

    static MstLink stored(Cid cid, Place place) {
        return new MstLink(cid, null, place);
    }

    static MstLink to(MstNode node) {
        return new MstLink(null, node, Place.ROOT);
    }

    /** Nothing for a node that holds nothing, which is how trees are pruned. */
    static @Nullable MstLink unlessEmpty(MstNode node) {
        return node.isEmpty() ? null : to(node);
    }

    Cid cid() {
        if (cid == null) {
            cid = Cid.ofBlock(requireNonNull(node).encode());
        }
        return cid;
    }

    boolean isAvailable(BlockSource blocks) {
        return node != null || blocks.find(cid()) != null;
    }

    /** The top node, which is kept once read. */
    MstNode load(BlockSource blocks) {
        if (node == null) {
            node = read(blocks);
        }
        return node;
    }

    /** The top node, without keeping it, so that a walk needs memory for one path only. */
    MstNode read(BlockSource blocks) {
        if (node != null) {
            return node;
        }
        Bytes block = blocks.find(cid());
        if (block == null) {
            throw new MissingBlockException("tree node", cid());
        }
        return MstNode.decode(block, place);
    }
}

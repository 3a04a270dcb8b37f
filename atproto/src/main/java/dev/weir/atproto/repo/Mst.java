package dev.weir.atproto.repo;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A Merkle search tree from keys to record CIDs. The same content always gives the same root.
 * Spec: https://atproto.com/specs/repository#mst-structure
 *
 * <p>Changes return a new tree. Nodes are read only when a step needs them, so a tree may be partial, as the proof in
 * a commit is: a step that needs more throws {@link MissingBlockException}, and a malformed node {@link DataException}.
 * A tree is for one thread at a time.
 */
public final class Mst {
    /** The root of the tree with no keys. */
    public static final Cid EMPTY_ROOT = empty().root();

    private final BlockSource blocks;
    private final MstLink top;

    private record Halves(@Nullable MstLink below, @Nullable MstLink above) {}

    private Mst(BlockSource blocks, MstLink top) {
        this.blocks = blocks;
        this.top = top;
    }

    public static Mst empty() {
        return new Mst(cid -> null, MstLink.to(new MstNode(0, null, List.of())));
    }

    public static Mst open(Cid root, BlockSource blocks) {
        return new Mst(blocks, MstLink.stored(root, MstLink.Place.ROOT));
    }

    public Cid root() {
        return top.cid();
    }

    /** The key's value, or null where the tree proves that it has none. */
    public @Nullable Cid get(byte[] key) {
        int height = MstNode.heightOf(key);
        for (MstLink link = top; link != null; ) {
            MstNode node = link.load(blocks);
            int gap = node.gapFor(key);
            if (node.height <= height) {
                return node.hasKeyAt(gap, key) ? node.entries.get(gap).value() : null;
            }
            link = node.child(gap);
        }
        return null;
    }

    public boolean hasKeyStartingWith(byte[] prefix) {
        for (MstLink link = top; link != null; ) {
            MstNode node = link.load(blocks);
            int gap = node.gapFor(prefix);
            if (gap < node.entries.size()
                    && MstNode.sharedPrefix(prefix, node.entries.get(gap).key()) == prefix.length) {
                return true;
            }
            link = node.child(gap);
        }
        return false;
    }

    public Mst put(byte[] key, Cid value) {
        int height = MstNode.heightOf(key);
        MstNode node = top.load(blocks);
        if (node.isEmpty()) {
            node = new MstNode(height, null, List.of());
        }
        while (node.height < height) {
            node = new MstNode(node.height + 1, MstLink.to(node), List.of());
        }
        return new Mst(blocks, MstLink.to(put(node, key, height, value)));
    }

    private MstNode put(MstNode node, byte[] key, int height, Cid value) {
        int gap = node.gapFor(key);
        if (height < node.height) {
            MstLink child = node.child(gap);
            MstNode below = child == null ? new MstNode(node.height - 1, null, List.of()) : child.load(blocks);
            return node.withChild(gap, MstLink.to(put(below, key, height, value)));
        }
        List<MstNode.Entry> entries = new ArrayList<>(node.entries);
        if (node.hasKeyAt(gap, key)) {
            entries.set(gap, new MstNode.Entry(key, value, entries.get(gap).right()));
            return new MstNode(height, node.left, entries);
        }
        Halves halves = split(node.child(gap), key);
        entries.add(gap, new MstNode.Entry(key, value, halves.above()));
        return new MstNode(height, node.left, entries).withChild(gap, halves.below());
    }

    private Halves split(@Nullable MstLink link, byte[] key) {
        if (link == null) {
            return new Halves(null, null);
        }
        MstNode node = link.load(blocks);
        int gap = node.gapFor(key);
        Halves inner = split(node.child(gap), key);
        MstNode below = new MstNode(node.height, node.left, List.copyOf(node.entries.subList(0, gap)));
        List<MstNode.Entry> above = List.copyOf(node.entries.subList(gap, node.entries.size()));
        return new Halves(
                MstLink.unlessEmpty(below.withChild(gap, inner.below())),
                MstLink.unlessEmpty(new MstNode(node.height, inner.above(), above)));
    }

    public Mst remove(byte[] key) {
        if (get(key) == null) {
            return this;
        }
        MstLink link = MstLink.to(remove(top.load(blocks), key));
        // Proofs may leave out a node that becomes the top unchanged. If it should have been pruned as well, the root
        // comes out as that of no valid tree, so nothing false can be proved with it.
        while (link.isAvailable(blocks)) {
            MstNode node = link.load(blocks);
            if (!node.entries.isEmpty() || node.left == null) {
                break;
            }
            link = node.left;
        }
        return new Mst(blocks, link);
    }

    private MstNode remove(MstNode node, byte[] key) {
        int gap = node.gapFor(key);
        if (!node.hasKeyAt(gap, key)) {
            return node.withChild(
                    gap,
                    MstLink.unlessEmpty(remove(requireNonNull(node.child(gap)).load(blocks), key)));
        }
        List<MstNode.Entry> entries = new ArrayList<>(node.entries);
        MstLink joined = join(node.child(gap), entries.remove(gap).right());
        return new MstNode(node.height, node.left, entries).withChild(gap, joined);
    }

    private @Nullable MstLink join(@Nullable MstLink below, @Nullable MstLink above) {
        if (below == null || above == null) {
            return below == null ? above : below;
        }
        MstNode first = below.load(blocks);
        MstNode second = above.load(blocks);
        int seam = first.entries.size();
        List<MstNode.Entry> entries = new ArrayList<>(first.entries);
        entries.addAll(second.entries);
        return MstLink.to(
                new MstNode(first.height, first.left, entries).withChild(seam, join(first.child(seam), second.left)));
    }

    /** Visits every key in order. Returning without an exception proves that the tree is complete and well formed. */
    public void forEach(BiConsumer<byte[], Cid> visitor) {
        walk(top, (cid, node) -> {}, visitor);
    }

    /** Every node's block, parents first. */
    public Map<Cid, Bytes> nodes() {
        Map<Cid, Bytes> nodes = new LinkedHashMap<>();
        walk(top, (cid, node) -> nodes.put(cid, node.encode()), (key, value) -> {});
        return nodes;
    }

    private void walk(@Nullable MstLink link, BiConsumer<Cid, MstNode> nodes, BiConsumer<byte[], Cid> keys) {
        if (link != null) {
            MstNode node = link.read(blocks);
            nodes.accept(link.cid(), node);
            walk(node.left, nodes, keys);
            for (MstNode.Entry entry : node.entries) {
                keys.accept(entry.key(), entry.value());
                walk(entry.right(), nodes, keys);
            }
        }
    }

    /** The nodes that a reader needs to find {@code key} or miss it, and to undo its arrival or its removal. */
    public Map<Cid, Bytes> proof(byte[] key) {
        Map<Cid, Bytes> nodes = new LinkedHashMap<>();
        collectProof(top, key, nodes);
        return nodes;
    }

    private void collectProof(@Nullable MstLink link, byte[] key, Map<Cid, Bytes> nodes) {
        if (link != null) {
            MstNode node = link.load(blocks);
            nodes.put(link.cid(), node.encode());
            int gap = node.gapFor(key);
            collectProof(node.child(gap), key, nodes);
            if (node.hasKeyAt(gap, key)) {
                collectProof(node.child(gap + 1), key, nodes);
            }
        }
    }
}

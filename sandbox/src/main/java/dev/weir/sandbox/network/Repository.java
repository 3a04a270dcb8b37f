package dev.weir.sandbox.network;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An account's records, and the tree over them. */
final class Repository {
    /** What a record's path and its place in the tree take. */
    private static final int OVERHEAD_BYTES = 512;

    private final Map<RepoPath, Bytes> records = new LinkedHashMap<>();
    private Mst tree = Mst.empty();
    private long weight;

    /** Oldest first. */
    Map<RepoPath, Bytes> records() {
        return Collections.unmodifiableMap(records);
    }

    void apply(List<Write> writes) {
        tree = after(writes);
        for (Write write : writes) {
            Bytes block = write.block();
            Bytes earlier = block == null ? records.remove(write.path()) : records.put(write.path(), block);
            weight += weightOf(block) - weightOf(earlier);
        }
    }

    long weight() {
        return weight;
    }

    private static int weightOf(@Nullable Bytes block) {
        return block == null ? 0 : OVERHEAD_BYTES + block.length();
    }

    /** The same bytes each time, since signatures are deterministic. */
    Bytes commit(Account signer) {
        return Commit.sign(signer.did(), requireNonNull(signer.rev()), tree.root(), signer.key())
                .encode();
    }

    private Mst after(List<Write> writes) {
        Mst next = tree;
        for (Write write : writes) {
            Bytes block = write.block();
            next = block == null
                    ? next.remove(write.path().treeKey())
                    : next.put(write.path().treeKey(), Cid.ofBlock(block));
        }
        return next;
    }

    /** The whole repository under the signer's commit, or only what proves one path's record or its absence. */
    Bytes export(Account signer, @Nullable RepoPath only) {
        Bytes commit = commit(signer);
        Map<Cid, Bytes> blocks = new LinkedHashMap<>(Map.of(Cid.ofBlock(commit), commit));
        blocks.putAll(only == null ? tree.nodes() : tree.proof(only.treeKey()));
        (only == null ? records.values().stream() : Stream.ofNullable(records.get(only)))
                .forEach(block -> blocks.put(Cid.ofBlock(block), block));
        return Car.encode(Cid.ofBlock(commit), blocks);
    }

    /** The frame that announces the writes, with its proof. The signer has the commit's rev. Nothing is changed. */
    Frame sign(Account signer, @Nullable Tid since, List<Write> writes) {
        Tid rev = requireNonNull(signer.rev());
        Mst next = after(writes);
        Bytes commit = Commit.sign(signer.did(), rev, next.root(), signer.key()).encode();
        Cid root = Cid.ofBlock(commit);
        Map<Cid, Bytes> blocks = new LinkedHashMap<>(Map.of(root, commit));
        for (Write write : writes) {
            blocks.putAll(next.proof(write.path().treeKey()));
            Optional.ofNullable(write.block()).ifPresent(block -> blocks.put(Cid.ofBlock(block), block));
        }
        return new Frame(
                "#commit",
                MapValue.builder()
                        .putText("repo", signer.did())
                        .putText("rev", rev)
                        .put("since", since == null ? Value.Null.NULL : new Value.Text(since.value()))
                        .put("commit", root)
                        .put("prevData", tree.root())
                        .put("ops", writes.stream().map(this::op).toList())
                        .put("blocks", Car.encode(root, blocks))
                        .put("blobs", List.of())
                        .put("rebase", false)
                        .put("tooBig", false)
                        .put("time", Datetimes.format(rev.instant()))
                        .build());
    }

    private MapValue op(Write write) {
        Cid previous = tree.get(write.path().treeKey());
        Bytes block = write.block();
        if (block == null && previous == null) {
            throw new IllegalArgumentException("There is no record at " + write.path() + " to delete");
        }
        return MapValue.builder()
                .put("action", block == null ? "delete" : previous == null ? "create" : "update")
                .putText("path", write.path())
                .put("cid", block == null ? Value.Null.NULL : Cid.ofBlock(block))
                .put("prev", previous)
                .build();
    }
}

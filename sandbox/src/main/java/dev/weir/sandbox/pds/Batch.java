package dev.weir.sandbox.pds;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes to one repository, which become one commit or none. Whoever uses it holds the network's lock throughout. */
final class Batch {
    /** The network lives in memory. */
    private static final long MAX_WEIGHT = 192L << 20;

    private final Network network;
    private final AccountFiles files;
    private final Did did;
    private final Map<RepoPath, Write> writes = new LinkedHashMap<>();

    Batch(Network network, AccountFiles files, Did did) {
        this.network = network;
        this.files = files;
        this.did = did;
    }

    /** The record's CID after the changes so far. */
    Optional<Cid> find(RepoPath path) {
        Write write = writes.get(path);
        return (write == null ? network.read(did, path) : Optional.ofNullable(write.block())).map(Cid::ofBlock);
    }

    /** The record must be absent for a create, and there for the others. The block is null for a delete. */
    void add(Action action, RepoPath path, @Nullable Bytes block) {
        if (find(path).isPresent() == (action == Action.CREATE)) {
            throw HttpError.invalidRequest("Cannot " + action + " " + path
                    + (action == Action.CREATE ? ": it exists already" : ": there is no such record"));
        }
        writes.put(path, new Write(path, block));
    }

    /** Signs and sends the net effect. Returns the commit's CID and rev. */
    MapValue commit(Optional<Cid> swapCommit, Instant time) {
        if (swapCommit.isPresent() && !swapCommit.get().equals(network.head(did))) {
            throw new HttpError(400, "InvalidSwap", "The repository is at the commit " + network.head(did));
        } else if (network.weight() > MAX_WEIGHT && writes.values().stream().anyMatch(write -> write.block() != null)) {
            throw HttpError.invalidRequest("The sandbox is full. Delete records, or start the demo on a new folder");
        }
        List<Write> changes = writes.values().stream()
                .filter(write -> !network.read(did, write.path()).equals(Optional.ofNullable(write.block())))
                .toList();
        List<Bytes> former = changes.stream()
                .flatMap(write -> network.read(did, write.path()).stream())
                .toList();
        MapValue frame = network.commit(did, changes, time).body();
        files.release(did, former);
        return MapValue.builder()
                .putText("cid", frame.require("commit", Cid.class))
                .put("rev", frame.text("rev"))
                .build();
    }
}

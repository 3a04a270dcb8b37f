package dev.weir.stratos.repos;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborReader;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.repo.CarFile;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import java.util.Optional;

/**
 * Reads the CAR files of a Stratos service. Its {@code createRecord} hashes a record's CBOR wrapped once more as a byte
 * string, so a block may hash to its CID either way, and may come wrapped or bare.
 */
public final class PrivateRepos {
    private PrivateRepos() {}

    /** A commit and any part of its tree. It reads a public repository too. */
    public static RepoSnapshot ofPart(Spool file) {
        return RepoSnapshot.of(
                new CarFile(file, (cid, block) -> cid.matches(block) || cid.matches(DagCbor.encode(block))));
    }

    public static RepoSnapshot ofWhole(Spool file) {
        return ofPart(file).requireWhole(file.length());
    }

    /** Empty if the block is no record. Why not is not said, since that could quote it. */
    static Optional<MapValue> decode(Bytes block) {
        try {
            Value value = new CborReader(block).readValue();
            return Optional.of(DataModel.decodeRecord(value instanceof Bytes wrapped ? wrapped : block));
        } catch (DataException e) {
            return Optional.empty();
        }
    }
}

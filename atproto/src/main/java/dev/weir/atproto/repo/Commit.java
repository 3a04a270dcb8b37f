package dev.weir.atproto.repo;

import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.atproto.syntax.Tid;

/**
 * What an account signs: that at {@code rev}, its whole repository is the tree {@code data}.
 * Spec: https://atproto.com/specs/repository#commit-objects
 *
 * @param unsigned the encoding of every field but the signature, unknown ones too, since the signature covers them
 */
public record Commit(Did did, Tid rev, Cid data, Bytes unsigned, Bytes signature) {
    private static final int VERSION = 3;

    public static Commit decode(Bytes block) {
        MapValue fields = DagCbor.decodeMap(block);
        if (fields.integer("version") != VERSION) {
            throw new DataException("the commit has version " + fields.integer("version") + ", not " + VERSION);
        }
        Cid data = fields.require("data", Cid.class);
        if (!data.isDagCbor()) {
            throw new DataException("the commit's data is not a SHA-256 link to DAG-CBOR");
        }
        try {
            return new Commit(
                    new Did(fields.text("did")),
                    new Tid(fields.text("rev")),
                    data,
                    DagCbor.without("sig", block),
                    fields.require("sig", Bytes.class));
        } catch (SyntaxException e) {
            throw new DataException("in the commit, " + e.getMessage(), e);
        }
    }

    public static Commit sign(Did did, Tid rev, Cid data, PrivateKey key) {
        Bytes unsigned = DagCbor.encode(MapValue.builder()
                .putText("did", did)
                .put("version", VERSION)
                .put("data", data)
                .putText("rev", rev)
                .put("prev", Value.Null.NULL)
                .build());
        return new Commit(did, rev, data, unsigned, key.sign(unsigned));
    }

    public boolean isSignedBy(PublicKey key) {
        return key.verifies(unsigned, signature);
    }

    public Bytes encode() {
        return DagCbor.encode(
                DagCbor.decodeMap(unsigned).toBuilder().put("sig", signature).build());
    }
}

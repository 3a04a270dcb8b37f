package dev.weir.ingest.rules;

import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.RefusalReason;
import org.jspecify.annotations.Nullable;

/** Holds a commit against what its DID resolves to. */
public final class SignatureCheck {
    private SignatureCheck() {}

    /** Null if the account has a PDS and a signing key, and that key signed the commit. */
    public static Proof.@Nullable Refused fault(Commit commit, Lookup<DidDocument> lookup) {
        if (lookup instanceof Lookup.Failed<DidDocument> failed) {
            return new Proof.Refused(RefusalReason.LOOKUP_FAILED, failed.reason());
        }
        if (lookup instanceof Lookup.Absent<DidDocument> absent) {
            return new Proof.Refused(RefusalReason.UNKNOWN_DID, absent.reason());
        }
        DidDocument document = ((Lookup.Found<DidDocument>) lookup).value();
        PublicKey key = document.signingKey();
        if (key == null || document.pds() == null) {
            return new Proof.Refused(
                    RefusalReason.UNKNOWN_DID, "the DID document names no " + (key == null ? "signing key" : "PDS"));
        }
        return commit.isSignedBy(key) ? null : new Proof.Refused(RefusalReason.BAD_SIGNATURE, "not signed by " + key);
    }
}

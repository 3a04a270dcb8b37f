package dev.weir.atproto.identity;

import dev.weir.atproto.syntax.Did;
import java.util.concurrent.CompletableFuture;

/** Fetches DID documents, with no cache. The future never fails: a failure is an outcome. */
@FunctionalInterface
public interface DidResolver {
    /** The outcome for a DID that its owner has ended. */
    Lookup.Absent<DidDocument> TOMBSTONED = new Lookup.Absent<>("the DID has been tombstoned");

    CompletableFuture<Lookup<DidDocument>> resolve(Did did);
}

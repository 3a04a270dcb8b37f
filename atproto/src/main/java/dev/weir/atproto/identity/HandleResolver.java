package dev.weir.atproto.identity;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.util.concurrent.CompletableFuture;

/** Finds the DID that a handle's domain names. The future never fails: a failure is an outcome. */
@FunctionalInterface
public interface HandleResolver {
    CompletableFuture<Lookup<Did>> resolve(Handle handle);

    /** The handle that the document claims, if that handle leads back to the document's DID. */
    default CompletableFuture<Lookup<Handle>> verify(DidDocument document) {
        Handle handle = document.claimedHandle();
        if (handle == null || handle.equals(Handle.INVALID)) {
            return CompletableFuture.completedFuture(new Lookup.Absent<>("the DID document names no handle"));
        }
        return resolve(handle)
                .thenApply(outcome -> outcome.then(did -> did.equals(document.did())
                        ? new Lookup.Found<>(handle)
                        : new Lookup.Absent<>(handle + " belongs to " + did)));
    }
}

package dev.weir.atproto.identity;

import dev.weir.atproto.syntax.Did;
import java.util.concurrent.CompletableFuture;

/** Fetches DID documents, with no cache. The future never fails: a failure is an outcome. */
@FunctionalInterface
public interface DidResolver {
    CompletableFuture<Lookup<DidDocument>> resolve(Did did);
}

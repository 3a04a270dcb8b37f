package dev.weir.atproto.identity;

import dev.weir.atproto.syntax.Did;
import java.util.concurrent.CompletableFuture;

/** Fetches the DID documents of services, with no cache. The future never fails: a failure is an outcome. */
@FunctionalInterface
public interface ServiceResolver {
    CompletableFuture<Lookup<ServiceDocument>> resolveService(Did did);
}

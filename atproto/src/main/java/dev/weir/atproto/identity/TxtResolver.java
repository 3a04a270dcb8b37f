package dev.weir.atproto.identity;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reads DNS TXT records. A name with none gives an empty list. */
@FunctionalInterface
public interface TxtResolver {
    CompletableFuture<Lookup<List<String>>> resolve(String name);
}

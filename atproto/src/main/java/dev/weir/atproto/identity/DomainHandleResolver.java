package dev.weir.atproto.identity;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Asks the handle's own domain: first DNS, which wins a conflict, and then HTTPS. */
public final class DomainHandleResolver implements HandleResolver {
    private static final GuardedHttpClient.Limits LIMITS = new GuardedHttpClient.Limits(4096, Duration.ofSeconds(4));
    private static final Set<String> RESERVED =
            Set.of("alt", "arpa", "example", "internal", "invalid", "local", "localhost", "onion");

    private final TxtResolver dns;
    private final GuardedHttpClient http;

    public DomainHandleResolver(TxtResolver dns, GuardedHttpClient http) {
        this.dns = dns;
        this.http = http;
    }

    @Override
    public CompletableFuture<Lookup<Did>> resolve(Handle handle) {
        String topLevel = handle.topLevelDomain();
        if (RESERVED.contains(topLevel) || (topLevel.equals("test") && http.policy() == OutboundPolicy.PUBLIC)) {
            return CompletableFuture.completedFuture(new Lookup.Absent<>("no handle may end in ." + topLevel));
        }
        return dns.resolve("_atproto." + handle).thenCompose(records -> {
            List<Did> named = records instanceof Lookup.Found<List<String>> found ? didsIn(found.value()) : List.of();
            if (!named.isEmpty()) {
                return CompletableFuture.completedFuture(
                        named.size() == 1
                                ? new Lookup.Found<>(named.get(0))
                                : new Lookup.Absent<>("DNS names several DIDs for " + handle));
            }
            // While DNS is failing, silence over HTTPS does not show that the handle is gone.
            return overHttps(handle)
                    .thenApply(outcome -> outcome instanceof Lookup.Found ? outcome : records.then(none -> outcome));
        });
    }

    private static List<Did> didsIn(List<String> records) {
        return records.stream()
                .filter(record -> record.startsWith("did="))
                .map(record -> record.substring("did=".length()).strip())
                .filter(Did::isValid)
                .map(Did::new)
                .distinct()
                .toList();
    }

    private CompletableFuture<Lookup<Did>> overHttps(Handle handle) {
        URI url = URI.create("https://" + handle + "/.well-known/atproto-did");
        return Lookup.of(http.get(url, "text/plain", LIMITS), answer -> {
            String text = answer.text().replace("\ufeff", "").strip();
            if (answer.status() == 200 && Did.isValid(text)) {
                return new Lookup.Found<>(new Did(text));
            }
            return answer.status() >= 500 || answer.status() == 429
                    ? new Lookup.Failed<>(handle + " answered " + answer.status())
                    : new Lookup.Absent<>(handle + " names no DID");
        });
    }
}

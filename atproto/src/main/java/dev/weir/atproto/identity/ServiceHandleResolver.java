package dev.weir.atproto.identity;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Asks a service that the operator trusts, through {@code com.atproto.identity.resolveHandle}. */
public final class ServiceHandleResolver implements HandleResolver {
    private static final GuardedHttpClient.Limits LIMITS = new GuardedHttpClient.Limits(8192, Duration.ofSeconds(8));

    private final GuardedHttpClient http;
    private final URI method;

    public ServiceHandleResolver(GuardedHttpClient http, URI service) {
        this.http = http;
        method = Urls.xrpc(service, "com.atproto.identity.resolveHandle");
    }

    @Override
    public CompletableFuture<Lookup<Did>> resolve(Handle handle) {
        return Lookup.of(http.get(Urls.withParameter(method, "handle", handle), "application/json", LIMITS), answer -> {
            String did = answer.json().path("did").asText();
            if (answer.status() == 200 && Did.isValid(did)) {
                return new Lookup.Found<>(new Did(did));
            }
            return answer.status() == 400 || answer.status() == 404
                    ? new Lookup.Absent<>("the handle resolver does not know " + handle)
                    : new Lookup.Failed<>("the handle resolver answered " + answer.status() + " and named no DID");
        });
    }
}

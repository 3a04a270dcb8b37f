package dev.weir.atproto.identity;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Resolves {@code did:plc} at a directory, and {@code did:web} at the host that it names. */
public final class HttpDidResolver implements DidResolver, ServiceResolver {
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(64 * 1024, Duration.ofSeconds(8));
    private static final Pattern PLC_IDENTIFIER = Pattern.compile("[a-zA-Z0-9]{1,64}");
    private static final Pattern LOCAL_HOST = Pattern.compile("localhost(?:%3[Aa](\\d{1,5}))?");

    private final GuardedHttpClient http;
    private final URI plc;

    public HttpDidResolver(GuardedHttpClient http, URI plc) {
        this.http = http;
        this.plc = plc;
    }

    @Override
    public CompletableFuture<Lookup<DidDocument>> resolve(Did did) {
        return fetch(did, json -> DidDocument.parse(did, json));
    }

    @Override
    public CompletableFuture<Lookup<ServiceDocument>> resolveService(Did did) {
        return fetch(did, json -> ServiceDocument.parse(did, json));
    }

    private <T> CompletableFuture<Lookup<T>> fetch(Did did, Function<JsonNode, Lookup<T>> parser) {
        URI url = locate(did, plc);
        if (url == null) {
            return CompletableFuture.completedFuture(
                    new Lookup.Absent<>("only did:plc, and did:web with a bare host name, can be resolved"));
        }
        return Lookup.of(
                http.get(url, "application/did+ld+json, application/json", LIMITS), answer -> switch (answer.status()) {
                    case 200 -> parser.apply(answer.json());
                    case 404 -> new Lookup.Absent<>(url.getHost() + " does not know the DID");
                    case 410 -> new Lookup.Absent<>(TOMBSTONED.reason());
                    default -> new Lookup.Failed<>(url.getHost() + " answered " + answer.status());
                });
    }

    /** The address of a DID's document; null for a DID that cannot be resolved. */
    public static @Nullable URI locate(Did did, URI plc) {
        String identifier = did.identifier();
        if (did.method().equals("plc")) {
            return PLC_IDENTIFIER.matcher(identifier).matches() ? Urls.join(plc, "/" + did) : null;
        }
        if (!did.method().equals("web")) {
            return null;
        }
        Matcher local = LOCAL_HOST.matcher(identifier);
        if (local.matches()) {
            return URI.create("http://localhost:" + requireNonNullElse(local.group(1), "80") + "/.well-known/did.json");
        }
        return Handle.isValid(identifier) ? URI.create("https://" + identifier + "/.well-known/did.json") : null;
    }
}

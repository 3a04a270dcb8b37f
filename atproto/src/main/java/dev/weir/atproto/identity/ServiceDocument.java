package dev.weir.atproto.identity;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.syntax.Did;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The DID document of a service, with all its keys and endpoints. Those that are malformed are left out.
 *
 * @param keys by their fragment, such as {@code atproto_label}
 */
public record ServiceDocument(Did did, Map<String, PublicKey> keys, List<Endpoint> endpoints) {
    /** An entry of {@code service}. Its id is a fragment, without the {@code #}. */
    public record Endpoint(String id, String type, URI url) {}

    /** Reads what a directory gave for {@code did}. */
    public static Lookup<ServiceDocument> parse(Did did, JsonNode json) {
        return DidDocument.parse(did, json).then(account -> {
            Map<String, PublicKey> keys = new HashMap<>();
            for (JsonNode method : json.path("verificationMethod")) {
                PublicKey key = DidDocument.readKey(method);
                if (key != null) {
                    fragmentOf(did, method).ifPresent(id -> keys.putIfAbsent(id, key));
                }
            }
            List<Endpoint> endpoints = new ArrayList<>();
            for (JsonNode service : json.path("service")) {
                URI url =
                        DidDocument.readEndpoint(service.path("serviceEndpoint").asText());
                if (url != null) {
                    fragmentOf(did, service)
                            .ifPresent(id -> endpoints.add(
                                    new Endpoint(id, service.path("type").asText(), url)));
                }
            }
            return new Lookup.Found<>(new ServiceDocument(did, Map.copyOf(keys), List.copyOf(endpoints)));
        });
    }

    private static Optional<String> fragmentOf(Did did, JsonNode entry) {
        String id = entry.path("id").asText();
        return id.startsWith("#") || id.startsWith(did + "#")
                ? Optional.of(id.substring(id.indexOf('#') + 1))
                : Optional.empty();
    }
}

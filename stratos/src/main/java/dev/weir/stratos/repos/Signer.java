package dev.weir.stratos.repos;

import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;

/**
 * The key that has signed a private commit. The service holds both kinds.
 *
 * @param isMembers whether it is the key that the service has attested for the member, and not the service's own
 */
public record Signer(Did service, boolean isMembers, PublicKey key) {
    public MapValue.Builder describe() {
        return MapValue.builder()
                .putText("service", service)
                .put("signedBy", isMembers ? "member" : "service")
                .putText("signingKey", key);
    }

    @Override
    public String toString() {
        return isMembers
                ? "the member's key " + key + ", which " + service + " has attested"
                : "the service's key " + key + ", from the DID document of " + service;
    }
}

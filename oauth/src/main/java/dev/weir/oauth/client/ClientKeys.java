package dev.weir.oauth.client;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.weir.storage.keys.Keyring;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The keys by which a confidential client proves itself: one for each key of the secret file, under the same id. */
public final class ClientKeys {
    private static final Duration ASSERTION_LIFE = Duration.ofMinutes(1);

    private final String currentId;
    private final Map<String, ECKey> keys = new LinkedHashMap<>();

    public ClientKeys(Keyring keyring) {
        currentId = keyring.current().id();
        keyring.keys().forEach(key -> keys.put(key.id(), Es256.derive(key.derive("oauth client key"), key.id())));
    }

    /** That of the key with which new grants begin. */
    public String currentId() {
        return currentId;
    }

    /** Whether calls can be made for it. */
    public boolean canSignFor(Party party) {
        return party.keyId() == null || keys.containsKey(party.keyId());
    }

    /** The public halves of all of them, since a grant stays with the key that began it. */
    public String jwks() {
        return new JWKSet(List.<JWK>copyOf(keys.values())).toString(true);
    }

    /** The fields of a form that say which client sends it. */
    Map<String, String> credentials(Party party) {
        if (party.keyId() == null) {
            return Map.of("client_id", party.clientId());
        }
        String assertion = Es256.sign(
                requireNonNull(keys.get(party.keyId())),
                Es256.header().keyID(party.keyId()),
                new JWTClaimsSet.Builder()
                        .issuer(party.clientId())
                        .subject(party.clientId())
                        .audience(party.server().issuer().toString())
                        .expirationTime(Date.from(Instant.now().plus(ASSERTION_LIFE))));
        return Map.of(
                "client_id",
                party.clientId(),
                "client_assertion_type",
                "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
                "client_assertion",
                assertion);
    }
}

package dev.weir.sandbox.clients;

import com.nimbusds.jose.jwk.JWKSet;
import dev.weir.sandbox.memory.UsedOnce;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.proofs.Signed;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Supplier;

/** Checks which client calls the authorization server. A confidential one proves it with an assertion (RFC 7523). */
public final class ClientAuth {
    private static final String ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
    private static final Duration ASSERTION_AGE = Duration.ofMinutes(1);
    private static final Duration CLOCK_SLACK = Duration.ofSeconds(1);

    private final Clients clients;
    private final Supplier<URI> issuer;
    private final InstantSource clock;
    private final UsedOnce ids;

    public ClientAuth(Clients clients, Supplier<URI> issuer, InstantSource clock) {
        this.clients = clients;
        this.issuer = issuer;
        this.clock = clock;
        ids = new UsedOnce(clock, ASSERTION_AGE.multipliedBy(2));
    }

    /** Check the DPoP proof first, so that a request which only lacks a nonce does not use up its assertion. */
    public Presenter check(String clientId, Form form, Optional<String> dpopKey) {
        Client client = clients.find(clientId);
        JWKSet keys = client.keys();
        if (keys == null) {
            return new Presenter(client, null, dpopKey.orElse(null));
        } else if (!form.require("client_assertion_type").equals(ASSERTION_TYPE)) {
            throw OAuthError.invalidRequest("client_assertion_type must be " + ASSERTION_TYPE);
        }
        Signed assertion =
                Signed.parse(form.require("client_assertion")).orElseThrow(() -> invalid("is not a signed JWT"));
        String keyId = assertion.header().getKeyID();
        String key = assertion
                .verify(keyId == null ? null : keys.getKeyByKeyId(keyId))
                .orElseThrow(() -> invalid("must be signed by the published key that its kid names"));
        if (!assertion.text("iss").equals(Optional.of(clientId))
                || !assertion.text("sub").equals(Optional.of(clientId))) {
            throw invalid("must have the client_id as its iss and its sub");
        } else if (!assertion.claims().getAudience().contains(issuer.get().toString())) {
            throw invalid("must have " + issuer.get() + " as its aud");
        } else if (!assertion.isFresh(clock.instant(), ASSERTION_AGE, CLOCK_SLACK)) {
            throw invalid("must have an iat of the last minute, and must not have expired");
        } else if (dpopKey.equals(Optional.of(key))) {
            throw OAuthError.invalidRequest("The DPoP proof and the client_assertion must have different keys");
        } else if (!ids.isFirstUse(clientId + " " + assertion.text("jti").orElseThrow(() -> invalid("has no jti")))) {
            throw OAuthError.invalidGrant("The jti of the client_assertion has been used before");
        }
        return new Presenter(client, keyId + " " + key, dpopKey.orElse(null));
    }

    private static OAuthError invalid(String problem) {
        return new OAuthError("invalid_client", "The client_assertion " + problem);
    }
}

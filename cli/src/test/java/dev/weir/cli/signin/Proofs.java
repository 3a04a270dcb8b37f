package dev.weir.cli.signin;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import java.net.URI;
import java.text.ParseException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** A server's checks of the JWTs that a client signs. */
final class Proofs {
    private final Set<String> usedIds = ConcurrentHashMap.newKeySet();
    private final URI server;
    private volatile String nonce = UUID.randomUUID().toString();

    Proofs(URI server) {
        this.server = server;
    }

    String nonce() {
        return nonce;
    }

    void changeNonce() {
        nonce = UUID.randomUUID().toString();
    }

    /** Returns the thumbprint of the DPoP key. The access token is null at the authorization server. */
    String checkDpop(Request request, String accessToken) {
        try {
            SignedJWT proof = SignedJWT.parse(request.headers().getOrDefault("dpop", ""));
            JWTClaimsSet claims = proof.getJWTClaimsSet();
            JWK key = proof.getHeader().getJWK();
            require(
                    isFreshlySigned(proof, key)
                            && proof.getHeader().getType().getType().equals("dpop+jwt")
                            && request.method().equals(claims.getClaim("htm"))
                            && (server + request.path()).equals(claims.getClaim("htu"))
                            && Objects.equals(
                                    accessToken == null ? null : Randoms.hash(accessToken), claims.getClaim("ath")),
                    "invalid_dpop_proof");
            if (!nonce.equals(claims.getClaim("nonce"))) {
                throw accessToken == null ? refusal("use_dpop_nonce") : challenge("use_dpop_nonce");
            }
            return key.computeThumbprint().toString();
        } catch (ParseException | JOSEException e) {
            throw refusal("invalid_dpop_proof");
        }
    }

    /** Returns the id of the published key that has signed it. */
    String checkAssertion(Map<String, String> form, String jwks) {
        try {
            SignedJWT assertion = SignedJWT.parse(form.getOrDefault("client_assertion", ""));
            JWTClaimsSet claims = assertion.getJWTClaimsSet();
            String id = assertion.getHeader().getKeyID();
            require(
                    isFreshlySigned(assertion, JWKSet.parse(jwks).getKeyByKeyId(id))
                            && "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
                                    .equals(form.get("client_assertion_type"))
                            && claims.getIssuer().equals(form.get("client_id"))
                            && claims.getSubject().equals(form.get("client_id"))
                            && claims.getAudience().equals(List.of(server.toString()))
                            && claims.getExpirationTime().toInstant().isAfter(Instant.now()),
                    "invalid_client");
            return id;
        } catch (ParseException | JOSEException e) {
            throw refusal("invalid_client");
        }
    }

    private boolean isFreshlySigned(SignedJWT jwt, JWK key) throws ParseException, JOSEException {
        return key != null
                && !key.isPrivate()
                && jwt.verify(new ECDSAVerifier(key.toECKey()))
                && jwt.getJWTClaimsSet().getIssueTime() != null
                && usedIds.add(jwt.getJWTClaimsSet().getJWTID());
    }

    static void require(boolean holds, String error) {
        if (!holds) {
            throw refusal(error);
        }
    }

    static HttpError refusal(String error) {
        return new HttpError(400, error, error);
    }

    /** How a PDS refuses: the code is only in a header. */
    static HttpError challenge(String error) {
        return new HttpError(401, "Unauthorized", "See the header")
                .withHeaders(Map.of("WWW-Authenticate", "DPoP error=\"" + error + '"'));
    }
}

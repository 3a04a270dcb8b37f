package dev.weir.sandbox.proofs;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.crypto.bc.BouncyCastleProviderSingleton;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.security.Provider;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A JWT that a client has signed. Until its signature has been checked, it proves nothing. */
public record Signed(SignedJWT jwt, JWTClaimsSet claims) {
    public static final List<String> ALGORITHMS =
            List.of("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES256K", "ES384", "ES512");

    public static Optional<Signed> parse(String text) {
        try {
            SignedJWT jwt = SignedJWT.parse(text);
            return Optional.of(new Signed(jwt, jwt.getJWTClaimsSet()));
        } catch (ParseException | RuntimeException e) { // the parser lets some of the latter out, for odd headers
            return Optional.empty();
        }
    }

    public JWSHeader header() {
        return jwt.getHeader();
    }

    public boolean hasType(String type) {
        return header().getType() != null && header().getType().getType().equalsIgnoreCase(type);
    }

    /** Empty unless the claim is a string with something in it. */
    public Optional<String> text(String claim) {
        return claims.getClaim(claim) instanceof String text && !text.isEmpty() ? Optional.of(text) : Optional.empty();
    }

    /** Whether it says that it was made at most {@code age} ago, and is good now. Clocks may differ by {@code slack}. */
    public boolean isFresh(Instant now, Duration age, Duration slack) {
        Instant earliest = now.minus(slack);
        Instant latest = now.plus(slack);
        return time("iat")
                        .filter(made -> !made.isAfter(latest) && !made.plus(age).isBefore(earliest))
                        .isPresent()
                && !hasExpired(earliest)
                && !time("nbf").orElse(Instant.MIN).isAfter(latest);
    }

    public boolean hasExpired(Instant now) {
        return !time("exp").orElse(Instant.MAX).isAfter(now);
    }

    private Optional<Instant> time(String claim) {
        return claims.getClaim(claim) instanceof Date date ? Optional.of(date.toInstant()) : Optional.empty();
    }

    /** The key's thumbprint, if that key has signed it. */
    public Optional<String> verify(@Nullable JWK key) {
        try {
            boolean holds = key instanceof ECKey curved
                    ? jwt.verify(verifierOf(curved))
                    : key instanceof RSAKey rsa && jwt.verify(new RSASSAVerifier(rsa));
            return holds ? Optional.of(requireNonNull(key).computeThumbprint().toString()) : Optional.empty();
        } catch (JOSEException e) { // the algorithm does not fit the key
            return Optional.empty();
        }
    }

    /** Bluesky's clients prefer secp256k1, which the JDK lacks. */
    private static ECDSAVerifier verifierOf(ECKey key) throws JOSEException {
        Provider provider = key.getCurve().equals(Curve.SECP256K1) ? BouncyCastleProviderSingleton.getInstance() : null;
        ECDSAVerifier verifier = new ECDSAVerifier(key.toECPublicKey(provider));
        verifier.getJCAContext().setProvider(provider);
        return verifier;
    }
}

package dev.weir.atproto.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A JWT by which an account or a service calls one method of another. Spec: https://atproto.com/specs/xrpc */
public final class ServiceToken {
    public static final Duration LIFE = Duration.ofMinutes(1);
    private static final Set<String> OTHER_KINDS = Set.of("at+jwt", "refresh+jwt", "dpop+jwt");

    private final SignedJWT jwt;
    private final String issuer;
    private final String audience;
    private final Instant expiry;
    private final @Nullable Object method;
    private final Optional<String> id;

    private ServiceToken(SignedJWT jwt, Map<String, Object> claims) {
        if (!(claims.get("iss") instanceof String iss
                && claims.get("aud") instanceof String aud
                && claims.get("exp") instanceof Number exp)) {
            throw new TokenException("BadJwt", "The token must have iss and aud as strings, and exp as a number");
        }
        this.jwt = jwt;
        issuer = iss;
        audience = aud;
        expiry = Instant.ofEpochMilli((long) (exp.doubleValue() * 1000));
        method = claims.get("lxm");
        id = Optional.ofNullable(claims.get("jti")).map(Object::toString);
    }

    /**
     * Checks only its form and its kind.
     *
     * @throws TokenException if it is no service token
     */
    public static ServiceToken parse(String text) {
        SignedJWT jwt;
        try {
            jwt = SignedJWT.parse(text);
        } catch (ParseException | RuntimeException e) { // the parser lets some of the latter out, for odd headers
            throw new TokenException("BadJwt", "The token is not a signed JWT");
        }
        JOSEObjectType type = jwt.getHeader().getType();
        if (type != null
                && OTHER_KINDS.contains(type.getType().toLowerCase(Locale.ROOT).replaceFirst("^application/", ""))) {
            throw new TokenException(
                    "BadJwtType",
                    "This is a token for a PDS. Call through the PDS with atproto-proxy, or ask it for a service token.");
        }
        return new ServiceToken(jwt, requireNonNullElse(jwt.getPayload().toJSONObject(), Map.of()));
    }

    /** A new token, good for a minute. The audience is a DID, with or without a service's fragment. */
    public static String sign(PrivateKey key, Did issuer, String audience, Nsid method, Instant now) {
        return sign(key, issuer, audience, method, now, now.plus(LIFE));
    }

    /** The same with any expiry. Few services take a token that names no method. */
    @SuppressWarnings("JavaUtilDate") // Nimbus takes nothing else
    public static String sign(
            PrivateKey key, Did issuer, String audience, @Nullable Nsid method, Instant now, Instant expiry) {
        JWSHeader header = new JWSHeader.Builder(algorithmOf(key.curve()))
                .type(JOSEObjectType.JWT)
                .build();
        SignedJWT jwt = new SignedJWT(
                header,
                new JWTClaimsSet.Builder()
                        .issuer(issuer.value())
                        .audience(audience)
                        .issueTime(Date.from(now))
                        .expirationTime(Date.from(expiry))
                        .claim("lxm", method == null ? null : method.value())
                        .jwtID(UUID.randomUUID().toString())
                        .build());
        byte[] input = jwt.getSigningInput();
        return new String(input, UTF_8)
                + '.'
                + Base64URL.encode(key.sign(Bytes.wrap(input)).toArray());
    }

    /** Whom it says it is for: a DID, with or without a fragment. */
    public String audience() {
        return audience;
    }

    public Instant expiry() {
        return expiry;
    }

    /** Its {@code jti}. */
    public Optional<String> id() {
        return id;
    }

    public void requireUnexpired(Instant now) {
        if (now.isAfter(expiry)) {
            throw new TokenException("JwtExpired", "The token has expired");
        }
    }

    public void requireMethod(Nsid called) {
        if (!called.value().equals(method)) {
            throw new TokenException("BadJwtLexiconMethod", "The token's lxm must be " + called);
        }
    }

    /** Whom it says it is from. Only {@link #isSignedBy} that DID's key makes it true. */
    public Did issuer() {
        if (!Did.isValid(issuer)) {
            throw new TokenException("BadJwtIss", "The token's iss must be a DID, with no fragment");
        }
        String keyId = jwt.getHeader().getKeyID();
        if (keyId != null && !keyId.equals("#atproto") && !keyId.equals(issuer + "#atproto")) {
            throw new TokenException("BadJwtIss", "The token must be signed with the key #atproto");
        }
        return new Did(issuer);
    }

    public boolean isSignedBy(PublicKey key) {
        return jwt.getHeader().getAlgorithm().equals(algorithmOf(key.curve()))
                && key.verifiesEitherS(
                        Bytes.wrap(jwt.getSigningInput()),
                        Bytes.wrap(jwt.getSignature().decode()));
    }

    private static JWSAlgorithm algorithmOf(Curve curve) {
        return curve == Curve.SECP256K1 ? JWSAlgorithm.ES256K : JWSAlgorithm.ES256;
    }
}

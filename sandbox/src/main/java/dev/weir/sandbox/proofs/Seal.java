package dev.weir.sandbox.proofs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.sandbox.memory.StoredMap;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Optional;

/** Signs the tokens that only the sandbox itself must be able to read back. Its key is kept, so they outlast a restart. */
public final class Seal {
    private static final String NAME = "seal";

    private final byte[] key;

    public Seal(StoredMap keys) {
        if (keys.find(NAME).isEmpty()) {
            keys.put(NAME, MapValue.builder().put("secret", Randoms.next()).build());
        }
        key = keys.find(NAME).orElseThrow().text("secret").getBytes(UTF_8);
    }

    public String sign(String type, JWTClaimsSet.Builder claims, Instant now, Duration life) {
        SignedJWT jwt = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.HS256)
                        .type(new JOSEObjectType(type))
                        .build(),
                claims.issueTime(Date.from(now))
                        .expirationTime(Date.from(now.plus(life)))
                        .build());
        try {
            jwt.sign(new MACSigner(key));
        } catch (JOSEException e) {
            throw new IllegalStateException("Every JVM has HS256", e);
        }
        return jwt.serialize();
    }

    /** Empty unless it was signed here, as this type. It may have expired. */
    public Optional<Signed> open(String type, String token) {
        return Signed.parse(token).filter(signed -> signed.hasType(type) && isOurs(signed));
    }

    private boolean isOurs(Signed token) {
        try {
            return token.jwt().verify(new MACVerifier(key));
        } catch (JOSEException e) { // it names another algorithm
            return false;
        }
    }
}

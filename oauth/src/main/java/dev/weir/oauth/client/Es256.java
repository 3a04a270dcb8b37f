package dev.weir.oauth.client;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.tokens.Randoms;
import java.math.BigInteger;
import java.text.ParseException;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;

/** Keys on the curve P-256, and the JWTs that they sign. */
final class Es256 {
    private static final int BITS = 256;

    private Es256() {}

    /** A new private key, as a JWK. */
    static String generate() {
        try {
            return new ECKeyGenerator(Curve.P_256).generate().toJSONString();
        } catch (JOSEException e) {
            throw new IllegalStateException("Every JVM has P-256", e);
        }
    }

    static ECKey parse(String generated) {
        try {
            return ECKey.parse(generated);
        } catch (ParseException e) { // whose message may quote the key
            throw new IllegalStateException("A stored key is no JWK");
        }
    }

    /** The same key on every instance that has the secret. */
    static ECKey derive(Bytes secret, String id) {
        X9ECParameters curve = CustomNamedCurves.getByName("secp256r1");
        BigInteger scalar = new BigInteger(1, secret.toArray())
                .mod(curve.getN().subtract(BigInteger.ONE))
                .add(BigInteger.ONE);
        ECPoint point =
                new FixedPointCombMultiplier().multiply(curve.getG(), scalar).normalize();
        return new ECKey.Builder(
                        Curve.P_256,
                        ECKey.encodeCoordinate(BITS, point.getAffineXCoord().toBigInteger()),
                        ECKey.encodeCoordinate(BITS, point.getAffineYCoord().toBigInteger()))
                .d(ECKey.encodeCoordinate(BITS, scalar))
                .keyID(id)
                .keyUse(KeyUse.SIGNATURE)
                .algorithm(JWSAlgorithm.ES256)
                .build();
    }

    static JWSHeader.Builder header() {
        return new JWSHeader.Builder(JWSAlgorithm.ES256);
    }

    /** Adds the time, and an id that is new. */
    static String sign(ECKey key, JWSHeader.Builder header, JWTClaimsSet.Builder claims) {
        SignedJWT jwt = new SignedJWT(
                header.build(),
                claims.jwtID(Randoms.next()).issueTime(Date.from(Instant.now())).build());
        try {
            jwt.sign(new ECDSASigner(key));
        } catch (JOSEException e) {
            throw new IllegalStateException("Every JVM has ES256", e);
        }
        return jwt.serialize();
    }
}

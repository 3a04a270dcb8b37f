package dev.weir.atproto.crypto;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.bouncycastle.util.BigIntegers;

/** A key that signs. Signatures are deterministic (RFC 6979). */
public final class PrivateKey {
    private final Curve curve;
    private final byte[] secret;
    private final ECPrivateKeyParameters parameters;
    private final PublicKey publicKey;

    /** Makes the key whose scalar is the 32 bytes of {@code secret}. */
    public PrivateKey(Curve curve, Bytes secret) {
        this.curve = curve;
        this.secret = secret.toArray();
        parameters = new ECPrivateKeyParameters(new BigInteger(1, this.secret), curve.domain);
        publicKey =
                new PublicKey(curve, new FixedPointCombMultiplier().multiply(curve.domain.getG(), parameters.getD()));
    }

    public Curve curve() {
        return curve;
    }

    public Bytes secret() {
        return Bytes.wrap(secret);
    }

    public PublicKey publicKey() {
        return publicKey;
    }

    public Bytes sign(Bytes message) {
        byte[] digest = Sha256.of(message);
        if (curve == Curve.SECP256K1 && NativeSecp256k1.isLoaded()) {
            return Bytes.wrap(NativeSecp256k1.sign(digest, secret));
        }
        ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
        signer.init(true, parameters);
        BigInteger[] rs = signer.generateSignature(digest);
        BigInteger lowS = rs[1].min(curve.domain.getN().subtract(rs[1]));
        return Bytes.wrap(ByteBuffer.allocate(2 * PublicKey.SCALAR_BYTES)
                .put(BigIntegers.asUnsignedByteArray(PublicKey.SCALAR_BYTES, rs[0]))
                .put(BigIntegers.asUnsignedByteArray(PublicKey.SCALAR_BYTES, lowS))
                .array());
    }
}

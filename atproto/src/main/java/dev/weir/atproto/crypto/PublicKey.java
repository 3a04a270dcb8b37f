package dev.weir.atproto.crypto;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Sha256;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;

/** A key that verifies an account's signatures. Keep it: Bouncy Castle halves its work on a key that it has seen. */
public final class PublicKey {
    static final int SCALAR_BYTES = 32;

    private final Curve curve;
    private final ECPublicKeyParameters parameters;

    /** The native library parses the key on every call, and this form spares it a square root. */
    private final byte[] uncompressed;

    PublicKey(Curve curve, ECPoint point) {
        this.curve = curve;
        parameters = new ECPublicKeyParameters(point, curve.domain);
        uncompressed = point.getEncoded(false);
    }

    /** Reads the current form, in which the key names its own curve. */
    public static PublicKey parseMultikey(String multibase) {
        byte[] bytes = Base58.decodeMultibase(multibase);
        for (Curve curve : Curve.values()) {
            if (bytes.length > 2 && ByteBuffer.wrap(bytes).getShort() == curve.multicodec) {
                return decode(curve, Arrays.copyOfRange(bytes, 2, bytes.length));
            }
        }
        throw new DataException("the key is on neither secp256k1 nor P-256");
    }

    /** Reads the form of older DID documents: a bare point, compressed or not. */
    public static PublicKey parseLegacy(Curve curve, String multibase) {
        return decode(curve, Base58.decodeMultibase(multibase));
    }

    private static PublicKey decode(Curve curve, byte[] point) {
        try {
            return new PublicKey(curve, curve.domain.getCurve().decodePoint(point));
        } catch (IllegalArgumentException e) {
            throw new DataException("the key is not a point on " + curve, e);
        }
    }

    public Curve curve() {
        return curve;
    }

    public String multikey() {
        byte[] point = parameters.getQ().getEncoded(true);
        return Base58.encodeMultibase(ByteBuffer.allocate(2 + point.length)
                .putShort(curve.multicodec)
                .put(point)
                .array());
    }

    /** Whether {@code signature} is this key's over {@code message}: ECDSA on SHA-256, 64 bytes, with a low S. */
    public boolean verifies(Bytes message, Bytes signature) {
        return verifies(message, signature, NativeSecp256k1.isLoaded());
    }

    /** The same for a token, whose signature may have a high S, since JOSE libraries make both kinds. */
    public boolean verifiesEitherS(Bytes message, Bytes signature) {
        if (signature.length() != 2 * SCALAR_BYTES) {
            return false;
        }
        byte[] compact = signature.toArray().clone();
        BigInteger s = new BigInteger(1, compact, SCALAR_BYTES, SCALAR_BYTES);
        if (s.compareTo(curve.halfOrder) > 0 && s.compareTo(curve.domain.getN()) < 0) {
            BigIntegers.asUnsignedByteArray(curve.domain.getN().subtract(s), compact, SCALAR_BYTES, SCALAR_BYTES);
        }
        return verifies(message, Bytes.wrap(compact));
    }

    boolean verifies(Bytes message, Bytes signature, boolean mayUseNative) {
        if (signature.length() != 2 * SCALAR_BYTES) {
            return false;
        }
        byte[] compact = signature.toArray();
        BigInteger s = new BigInteger(1, compact, SCALAR_BYTES, SCALAR_BYTES);
        if (s.compareTo(curve.halfOrder) > 0) {
            return false;
        }
        byte[] digest = Sha256.of(message);
        if (mayUseNative && curve == Curve.SECP256K1) {
            return NativeSecp256k1.verify(compact, digest, uncompressed);
        }
        ECDSASigner verifier = new ECDSASigner();
        verifier.init(false, parameters);
        return verifier.verifySignature(digest, new BigInteger(1, compact, 0, SCALAR_BYTES), s);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PublicKey that && curve == that.curve && Arrays.equals(uncompressed, that.uncompressed);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(uncompressed);
    }

    @Override
    public String toString() {
        return "did:key:" + multikey();
    }
}

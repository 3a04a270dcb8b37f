package dev.weir.atproto.crypto;

import static java.util.Objects.requireNonNull;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** libsecp256k1, which verifies about three times as fast as Bouncy Castle, on the platforms where it loads. */
public final class NativeSecp256k1 {
    private static final Logger LOG = LoggerFactory.getLogger(NativeSecp256k1.class);
    private static final @Nullable Secp256k1 LIBRARY = load();

    private NativeSecp256k1() {}

    public static boolean isLoaded() {
        return LIBRARY != null;
    }

    static boolean verify(byte[] signature, byte[] digest, byte[] point) {
        try {
            return requireNonNull(LIBRARY).verify(signature, digest, point);
        } catch (Secp256k1Exception e) {
            return false; // its way to say that R or S is out of range
        }
    }

    static byte[] sign(byte[] digest, byte[] secret) {
        return requireNonNull(LIBRARY).sign(digest, secret);
    }

    private static @Nullable Secp256k1 load() {
        try {
            return Secp256k1.get();
        } catch (LinkageError | RuntimeException e) {
            LOG.warn(
                    "libsecp256k1 did not load, so signatures are checked in Java, at a third of the speed: {}",
                    e.toString());
            return null;
        }
    }
}

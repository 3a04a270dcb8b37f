package dev.weir.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.NativeSecp256k1;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;

/** Signs and verifies on each curve, and sees whether the native library did its share. */
final class Signatures {
    private Signatures() {}

    static Finding check() {
        Bytes message = Bytes.wrap("a commit".getBytes(UTF_8));
        Bytes forged = Bytes.wrap("a forged commit".getBytes(UTF_8));
        for (Curve curve : Curve.values()) {
            PrivateKey key = new PrivateKey(curve, Bytes.wrap(Sha256.of(message.toArray())));
            Bytes signature = key.sign(message);
            if (!key.publicKey().verifies(message, signature) || key.publicKey().verifies(forged, signature)) {
                throw new IllegalStateException("A signature on " + curve + " was judged wrongly");
            }
        }
        return NativeSecp256k1.isLoaded()
                ? Finding.ok("libsecp256k1 is loaded, and both curves verify.")
                : Finding.warning(
                        "libsecp256k1 did not load, so signatures are checked in Java, at a third of the speed.",
                        "It is unpacked into " + System.getProperty("java.io.tmpdir")
                                + ". If that is read-only or mounted noexec, name another"
                                + " folder with WEIR_JAVA_OPTS=-Djava.io.tmpdir=DIR. On Linux it also needs glibc, on x64 or arm64.");
    }
}

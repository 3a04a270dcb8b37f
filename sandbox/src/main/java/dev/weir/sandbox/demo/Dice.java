package dev.weir.sandbox.demo;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import java.util.List;
import java.util.Random;

/** The demo's one source of chance. */
final class Dice {
    private static final int SECRET_BYTES = 32;

    private final Random random;

    Dice(long seed) {
        random = new Random(seed);
    }

    /** From {@code least} up to and including {@code most}. */
    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** Any item, but most often one near the end. */
    <T> T pickRecent(List<T> items) {
        return items.get(items.size() - 1 - (int) (items.size() * Math.pow(random.nextDouble(), 3)));
    }

    /** A key for play: anyone who knows the seed can make it again. */
    PrivateKey key() {
        byte[] secret = new byte[SECRET_BYTES];
        random.nextBytes(secret);
        return new PrivateKey(oneIn(10) ? Curve.P256 : Curve.SECP256K1, Bytes.wrap(secret));
    }
}

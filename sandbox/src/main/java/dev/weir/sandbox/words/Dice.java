package dev.weir.sandbox.words;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The one source of chance. */
public final class Dice {
    private static final int SECRET_BYTES = 32;

    private final Random random;

    public Dice(long seed) {
        this(new Random(seed));
    }

    public Dice(Random random) {
        this.random = random;
    }

    /** From {@code least} up to and including {@code most}. */
    public int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    public boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    public <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** Any item, but most often one near the end. */
    public <T> T pickRecent(List<T> items) {
        return items.get(items.size() - 1 - (int) (items.size() * Math.pow(random.nextDouble(), 3)));
    }

    public <T> List<T> shuffled(Collection<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }

    public Bytes bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Bytes.wrap(bytes);
    }

    /** A key for play: anyone who knows the seed can make it again. */
    public PrivateKey key() {
        Bytes secret = bytes(SECRET_BYTES);
        return new PrivateKey(oneIn(10) ? Curve.P256 : Curve.SECP256K1, secret);
    }
}

package dev.weir.sandbox.memory;

import dev.weir.atproto.tokens.Randoms;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ConcurrentMap;

/** Notices a value that comes again within a time. */
public final class UsedOnce {
    private static final int CAPACITY = 200_000;

    private final ConcurrentMap<String, Boolean> seen;

    public UsedOnce(InstantSource clock, Duration time) {
        seen = Recent.map(clock, time, CAPACITY);
    }

    public boolean isFirstUse(String value) {
        return seen.putIfAbsent(Randoms.hash(value), true) == null;
    }
}

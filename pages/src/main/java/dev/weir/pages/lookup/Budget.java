package dev.weir.pages.lookup;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** What one request may still spend: time, fetches and memory. For one thread. */
public final class Budget {
    private static final Duration TIME = Duration.ofSeconds(8);
    private static final int FETCHES = 64;
    private static final int RECORD_BYTES = 4 << 20;
    private static final Duration ASIDE = Duration.ofSeconds(2);

    private final long deadline;
    private final BooleanSupplier clientMayFetch;
    private int fetches;
    private long held;

    public Budget(BooleanSupplier clientMayFetch) {
        this(TIME, clientMayFetch);
    }

    private Budget(Duration time, BooleanSupplier clientMayFetch) {
        deadline = System.nanoTime() + time.toNanos();
        this.clientMayFetch = clientMayFetch;
    }

    /** A short one for what a page asks on others' behalf, which a client cannot use up beforehand. */
    static Budget aside() {
        return new Budget(ASIDE, () -> true);
    }

    public Duration timeLeft() {
        return Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
    }

    void hold(int recordBytes) {
        held += recordBytes;
    }

    boolean isFull() {
        return held >= RECORD_BYTES;
    }

    /** Comes before each call that no cache can answer. */
    void spend() {
        if (++fetches > FETCHES || timeLeft().isZero()) {
            throw Refusal.BUSY.because("This page needs more from other hosts than one page may fetch");
        } else if (!clientMayFetch.getAsBoolean()) {
            throw Refusal.RATE_LIMITED.because(
                    "You have asked for too much that must be fetched. Try again in a few seconds");
        }
    }
}

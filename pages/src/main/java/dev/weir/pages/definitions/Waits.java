package dev.weir.pages.definitions;

import dev.weir.atproto.identity.Lookup;
import dev.weir.pages.render.Visit;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** How long a renderer waits for one host. */
public final class Waits {
    private static final Duration LONGEST = Duration.ofSeconds(3);

    private Waits() {}

    /** At most half of what the visit has left, so that the next renderer has time too. */
    public static Duration of(Visit visit) {
        Duration half = visit.timeLeft().dividedBy(2);
        return half.compareTo(LONGEST) < 0 ? half : LONGEST;
    }

    /** Empty unless it is found in time. The look-up goes on, for later visits. */
    public static <T> Optional<T> await(CompletableFuture<Lookup<T>> lookup, Visit visit) {
        Lookup<T> outcome = lookup.copy()
                .completeOnTimeout(new Lookup.Failed<>("too slow"), of(visit).toMillis(), TimeUnit.MILLISECONDS)
                .join();
        return outcome instanceof Lookup.Found<T> found ? Optional.of(found.value()) : Optional.empty();
    }
}

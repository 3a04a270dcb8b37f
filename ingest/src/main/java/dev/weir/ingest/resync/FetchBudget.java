package dev.weir.ingest.resync;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.syntax.Did;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** Lets an account be fetched twenty times in a row, and then once a minute. One whose every commit breaks its chain could otherwise keep Weir downloading. */
final class FetchBudget {
    private static final Duration EACH = Duration.ofMinutes(1);
    private static final Duration CREDIT = EACH.multipliedBy(20);

    /** When each account will have earned back all that it has spent. */
    private final Cache<Did, Instant> paidOffAt =
            Caffeine.newBuilder().maximumSize(20_000).executor(Runnable::run).build();

    void spend(Did did, Instant now) {
        paidOffAt.asMap().merge(did, now.plus(EACH), (owed, fresh) -> Collections.max(List.of(owed.plus(EACH), fresh)));
    }

    /** Zero if it may be fetched now. */
    Duration waitFor(Did did, Instant now) {
        Duration wait = Duration.between(now, requireNonNullElse(paidOffAt.getIfPresent(did), now))
                .minus(CREDIT);
        return wait.isNegative() ? Duration.ZERO : wait;
    }
}

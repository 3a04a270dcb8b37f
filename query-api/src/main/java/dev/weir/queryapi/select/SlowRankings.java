package dev.weir.queryapi.select;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.storage.catalog.Generation;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Groups over a time window that took a long scan, kept for a time that grows with the scan. It goes by the rows read and
 * not by the time taken, so a small app's answers are always fresh, however busy the machine. One request renews a
 * ranking, and the others meanwhile get the one before.
 */
public final class SlowRankings {
    private static final long MANY_ROWS = 5000;
    private static final Duration FRESH_PER_ROW = Duration.ofNanos(200_000);
    private static final Duration LONGEST_FRESH = Duration.ofSeconds(45);
    private static final Duration USABLE = Duration.ofMinutes(1);
    private static final int MAX_RANKINGS = 200;

    /** A ranking that is reused must still fill the largest page when some of its keys have been hidden since. */
    private static final int RANKED_GROUPS = 150;

    /** The statement has the viewer only if that can change its rows, so most rankings are shared by all. */
    private record Request(
            Generation generation, String statement, List<String> values, Map<String, List<Value>> parameters) {}

    private record Ranking(List<Selector.Group> groups, Instant made, Duration freshFor) {
        boolean isYoungerThan(Duration limit, Instant now) {
            return Duration.between(made, now).abs().compareTo(limit) < 0;
        }
    }

    private static final class Slot {
        final Lock renewal = new ReentrantLock();
        volatile @Nullable Ranking ranking;

        /** Then nothing is kept, and requests need not wait for one another. */
        volatile boolean wasQuick;
    }

    private final Cache<Request, Slot> slots = Caffeine.newBuilder()
            .expireAfterAccess(USABLE)
            .maximumSize(MAX_RANKINGS)
            .build();

    /** The top groups: at least {@code limit} of them, if there are so many. */
    public List<Selector.Group> get(
            Selector selector, Generation generation, Grouping grouping, Arguments arguments, int limit) {
        if (!arguments.narrowTime(grouping)) {
            return selector.groups(grouping, limit);
        }
        Fragment statement = selector.statements().groups(grouping, RANKED_GROUPS);
        Slot slot = slots.get(
                new Request(generation, statement.text(), timelessValuesOf(statement), arguments.values()),
                unused -> new Slot());
        Instant now = arguments.now();
        Ranking known = slot.ranking;
        if (slot.wasQuick) {
            return scan(selector, grouping, slot, now);
        } else if (known == null || !known.isYoungerThan(USABLE, now)) {
            slot.renewal.lock();
        } else if (known.isYoungerThan(known.freshFor(), now) || !slot.renewal.tryLock()) {
            return known.groups();
        }
        try {
            Ranking renewed = slot.ranking;
            if (renewed != null && renewed.isYoungerThan(renewed.freshFor(), now)) {
                return renewed.groups();
            }
            return scan(selector, grouping, slot, now);
        } finally {
            slot.renewal.unlock();
        }
    }

    private static List<Selector.Group> scan(Selector selector, Grouping grouping, Slot slot, Instant now) {
        List<Selector.Group> groups = selector.groups(grouping, RANKED_GROUPS);
        long rows = groups.isEmpty() ? 0 : groups.get(0).scanned();
        slot.wasQuick = rows < MANY_ROWS;
        slot.ranking = rows < MANY_ROWS
                ? null
                : new Ranking(groups, now, Collections.min(List.of(FRESH_PER_ROW.multipliedBy(rows), LONGEST_FRESH)));
        return groups;
    }

    /** The parameters stand for the times, which move with the clock. */
    private static List<String> timelessValuesOf(Fragment statement) {
        return statement.values().stream()
                .filter(bound -> !(bound.value() instanceof Instant))
                .map(bound -> Arrays.deepToString(new Object[] {bound.value()}))
                .toList();
    }
}

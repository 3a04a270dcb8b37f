package dev.weir.queryapi.select;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.storage.catalog.Generation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Groups over a time window that took a long scan, kept for a minute. It goes by the rows read and not by the time
 * taken, so a small app's answers are always fresh, however busy the machine.
 */
public final class SlowRankings {
    private static final long MANY_ROWS = 50_000;
    private static final Duration KEPT = Duration.ofMinutes(1);
    private static final int MAX_RANKINGS = 200;

    /** A ranking that is reused must still fill the largest page when some of its keys have been hidden since. */
    private static final int RANKED_GROUPS = 150;

    private record Request(
            Generation generation,
            Grouping grouping,
            Map<String, List<Value>> values,
            @Nullable Did viewer,
            boolean includesSensitive) {}

    private final Cache<Request, List<Selector.Group>> kept = Caffeine.newBuilder()
            .expireAfterWrite(KEPT)
            .maximumSize(MAX_RANKINGS)
            .build();

    /** The top groups: at least {@code limit} of them, if there are so many. */
    public List<Selector.Group> get(
            Selector selector, Generation generation, Grouping grouping, Arguments arguments, int limit) {
        if (!arguments.narrowTime(grouping)) {
            return selector.groups(grouping, limit);
        }
        Request request = new Request(
                generation,
                grouping,
                arguments.values(),
                arguments.viewer(),
                arguments.labels().includesSensitive());
        List<Selector.Group> groups = kept.getIfPresent(request);
        if (groups == null) {
            groups = selector.groups(grouping, RANKED_GROUPS);
            if (!groups.isEmpty() && groups.get(0).scanned() >= MANY_ROWS) {
                kept.put(request, groups);
            }
        }
        return groups;
    }
}

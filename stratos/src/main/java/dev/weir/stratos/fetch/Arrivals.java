package dev.weir.stratos.fetch;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.store.LackingStub;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * Counts the new stubs whose content is likely to be on its way, so that {@code caughtUp} can wait for it. The wait is
 * short, since no service may hold up those who wait for public records.
 */
final class Arrivals {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

    /** They take about three seconds, in which the stream may bring what asking did not. */
    private static final int ATTEMPTS_BESIDE_A_STREAM = 3;

    private static final int MOST = 1000;

    private Arrivals() {}

    static long count(Sql sql, Collection<LiveApp> apps, Did service, boolean hasStream) {
        List<LackingStub> stubs =
                LackingStub.find(sql, apps, service, Instant.now().minus(LONGEST_WAIT), "", MOST);
        Map<RecordUri, Miss> misses = Miss.ofEach(sql, service, stubs);
        return stubs.size()
                - misses.values().stream()
                        .filter(miss -> miss.attempts() >= (hasStream ? ATTEMPTS_BESIDE_A_STREAM : 1))
                        .count();
    }
}

package dev.weir.stratos.fetch;

import dev.weir.queryapi.apps.LiveApps;
import dev.weir.storage.catalog.Generation;
import dev.weir.stratos.store.LackingStub;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds one service's stubs that lack content. It looks at the newest stubs every time. Those of a lagging indexer or a
 * new app are older, as are those due for another attempt, so it also passes over all stubs, a page at a time.
 */
final class StubSearch {
    private static final Duration RECENT = Duration.ofSeconds(30);
    private static final Duration SHORTEST_REST = Duration.ofSeconds(2);
    private static final Duration LONGEST_REST = Duration.ofMinutes(10);

    /** After a pass over all stubs, it rests this many times as long as PostgreSQL worked. */
    private static final int REST_FACTOR = 50;

    private static final int PAGE = 500;

    /** Takes a page, and says whether the search may go on. If not, the page comes again. */
    interface Visitor {
        boolean visit(List<LackingStub> page);
    }

    private final Term term;
    private final LiveApps apps;
    private List<Generation> searched = List.of();
    private Instant nextPass = Instant.EPOCH;
    private @Nullable Instant passBegan;
    private @Nullable LackingStub passAt;
    private Duration passWork = Duration.ZERO;

    StubSearch(Term term, LiveApps apps) {
        this.term = term;
        this.apps = apps;
    }

    /** Returns whether there is more to do at once. */
    boolean step(Visitor visitor) {
        LiveApps.Snapshot snapshot = apps.snapshot().orElse(null);
        return snapshot != null && visitRecent(snapshot, visitor) && continuePass(snapshot, visitor);
    }

    private boolean visitRecent(LiveApps.Snapshot snapshot, Visitor visitor) {
        List<LackingStub> page = page(snapshot, Instant.now().minus(RECENT), null);
        while (visitor.visit(page)) {
            if (page.size() < PAGE) {
                return true;
            }
            page = page(snapshot, Instant.EPOCH, page.get(PAGE - 1));
        }
        return false;
    }

    private boolean continuePass(LiveApps.Snapshot snapshot, Visitor visitor) {
        Instant now = Instant.now();
        if (!snapshot.live().equals(searched) || (passBegan == null && now.isAfter(nextPass))) {
            searched = snapshot.live();
            passBegan = now;
            passAt = null;
            passWork = Duration.ZERO;
        }
        Instant began = passBegan;
        if (began == null) {
            return false;
        }
        List<LackingStub> page = page(snapshot, Instant.EPOCH, passAt);
        passWork = passWork.plus(Duration.between(now, Instant.now()));
        if (!visitor.visit(page)) {
            return false;
        } else if (page.size() == PAGE) {
            passAt = page.get(PAGE - 1);
            return true;
        }
        // What was due has just been tried, and has a later time, unless its stub is gone.
        term.run(sql -> Miss.forgetDueBefore(sql, term.service(), began));
        passBegan = null;
        nextPass = Instant.now()
                .plus(Collections.min(List.of(SHORTEST_REST.plus(passWork.multipliedBy(REST_FACTOR)), LONGEST_REST)));
        return false;
    }

    private List<LackingStub> page(LiveApps.Snapshot snapshot, Instant since, @Nullable LackingStub after) {
        return term.database()
                .call(sql -> LackingStub.find(
                        sql,
                        snapshot.servable(),
                        term.service(),
                        after == null ? since : after.indexedAt(),
                        after == null ? "" : after.uri().toString(),
                        PAGE));
    }
}

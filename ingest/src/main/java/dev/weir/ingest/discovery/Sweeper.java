package dev.weir.ingest.discovery;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.storage.entries.Head;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Goes over the tracked accounts: for missing history, for the audit after a gap, and slowly for no reason at all.
 *
 * @param isFollowing whether the stream will bring what happens after an audit. Until then there is none
 * @param patrolStep the time between two steps of the slow audit
 */
public record Sweeper(
        Database database, Trackers trackers, boolean wantsHistory, BooleanSupplier isFollowing, Duration patrolStep) {
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final Duration PATROL_ROUND = Duration.ofDays(7);
    private static final int AT_ONCE = 500;

    public void run(StopSignal stop) {
        long nextPatrol = System.nanoTime() + patrolStep.toNanos();
        do {
            if (wantsHistory) {
                wantHistory(database, trackers);
            }
            if (isFollowing.getAsBoolean()) {
                auditAfterGap();
                if (System.nanoTime() - nextPatrol >= 0) {
                    patrol();
                    nextPatrol = System.nanoTime() + patrolStep.toNanos();
                }
            }
        } while (stop.pause(INTERVAL));
    }

    /** Marks some of the accounts that lack history. Returns false if there are none. */
    public static boolean wantHistory(Database database, Trackers trackers) {
        List<Did> lacking = database.call(sql -> Upkeep.lackingHistory(sql, AT_ONCE));
        trackers.tell(
                lacking, tracker -> tracker.wantHistory(trackers.coverage().get()));
        return !lacking.isEmpty();
    }

    private void auditAfterGap() {
        Optional<Upkeep.Gap> gap = database.call(Upkeep::lastGap);
        Optional<String> after = gap.isEmpty() ? Optional.empty() : database.call(Upkeep::auditPosition);
        if (gap.isEmpty() || after.isEmpty()) {
            return;
        }
        if (after.get().isEmpty()) {
            trackers.awaitWholeLedger(); // or the accounts that came just before the gap would be passed over
        }
        List<Did> next = database.call(sql -> Upkeep.auditedAfter(sql, after.get(), AT_ONCE));
        trackers.tell(next, tracker -> tracker.mark(Head.Resync.AUDIT));
        database.run(sql -> Upkeep.moveAudit(sql, gap.get(), next.size() < AT_ONCE ? null : next.get(AT_ONCE - 1)));
    }

    /** Takes ten accounts, or as many as it must to see all within a round. */
    private void patrol() {
        List<Did> next = database.call(sql -> Upkeep.nextOnPatrol(
                sql, (int) Math.max(10, Upkeep.countAudited(sql) / PATROL_ROUND.dividedBy(patrolStep) + 1)));
        trackers.tell(next, tracker -> {
            if (tracker.state().mark() == null || !tracker.state().status().active()) {
                tracker.mark(Head.Resync.AUDIT);
            }
        });
    }
}

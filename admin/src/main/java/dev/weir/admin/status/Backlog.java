package dev.weir.admin.status;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.ingest.moderation.LabelerTables;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.queue.Listings;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The work that is queued in the database.
 *
 * @param isMarking whether accounts have yet to be put into the queue
 * @param failing some of the accounts whose last attempt failed
 * @param gap the last time that events may have been lost; null if never
 * @param labelers how far each has been read
 */
public record Backlog(
        String mode,
        List<Job> jobs,
        List<Listings.Listing> listings,
        boolean isMarking,
        FetchQueue.Size queue,
        List<FetchQueue.Entry> failing,
        List<FetchQueue.PausedHost> pausedHosts,
        Upkeep.@Nullable Gap gap,
        List<LabelerTables.Standing> labelers) {
    private static final int SHOWN = 20;

    static Backlog read(Sql sql) {
        return new Backlog(
                Upkeep.backfill(sql),
                new Jobs(sql).open(),
                Listings.open(sql),
                Upkeep.isOwed(sql),
                FetchQueue.size(sql),
                FetchQueue.failing(sql, SHOWN),
                FetchQueue.pausedHosts(sql),
                Upkeep.lastGap(sql).orElse(null),
                new LabelerTables(sql).chosen());
    }

    /** What waits to retry does not count. */
    boolean isEmpty() {
        return jobs.isEmpty() && listings.stream().noneMatch(Listings.Listing::isDue) && !isMarking && queue.due() == 0;
    }

    MapValue toValue() {
        return MapValue.builder()
                .put("mode", mode)
                .put("due", queue.due())
                .put("waiting", queue.waiting())
                .put(
                        "listings",
                        listings.stream()
                                .map(listing -> MapValue.builder()
                                        .putText("collection", listing.collection())
                                        .putText("problem", listing.problem())
                                        .build())
                                .toList())
                .put("failing", failing.stream().map(Backlog::describe).toList())
                .put(
                        "pausedHosts",
                        pausedHosts.stream()
                                .limit(SHOWN)
                                .map(host -> MapValue.builder()
                                        .put("host", host.host())
                                        .put("until", Datetimes.format(host.until()))
                                        .put("problem", host.problem())
                                        .build())
                                .toList())
                .put(
                        "lastGap",
                        gap == null
                                ? null
                                : MapValue.builder()
                                        .put("time", Datetimes.format(gap.time()))
                                        .put("cause", gap.cause())
                                        .build())
                .build();
    }

    private static MapValue describe(FetchQueue.Entry entry) {
        return MapValue.builder()
                .putText("did", entry.did())
                .put("reason", entry.reason().label())
                .put("attempts", entry.attempts())
                .putText(
                        "retryAt",
                        Optional.ofNullable(entry.retryAt())
                                .map(Datetimes::format)
                                .orElse(null))
                .putText("problem", entry.problem())
                .build();
    }
}

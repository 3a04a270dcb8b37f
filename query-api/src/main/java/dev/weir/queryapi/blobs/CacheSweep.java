package dev.weir.queryapi.blobs;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.live.JournalWatch;
import dev.weir.queryapi.records.Exposure;
import dev.weir.storage.changes.Topics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Deletes the blobs whose records are gone or hidden, whether or not anybody asks for them. The journals say which accounts
 * to look at, so a takedown is as quick in a large cache as in a small one. A slow round of all blobs finds what they do not say.
 */
record CacheSweep(BlobCache cache, BlobAccess access) implements Supervisor.Job {
    private static final Duration INTERVAL = Duration.ofMillis(500);
    private static final int AT_ONCE = 500;

    /** For a download that ends after its record has gone, when nobody waits for it any more. */
    private static final long BETWEEN_ROUNDS = Duration.ofMinutes(5).toNanos();

    @Override
    public void run(StopSignal stop) {
        JournalWatch journals = new JournalWatch(access.database());
        Deque<BlobId> round = new ArrayDeque<>();
        long roundDueAt = System.nanoTime();
        while (stop.pause(INTERVAL)) {
            cache.trim();
            LiveApps.Snapshot apps =
                    access.apps().snapshot().filter(Exposure::areRulesKnown).orElse(null);
            if (apps == null || cache.heldBytes() == 0) {
                continue;
            }
            Set<Integer> changed = journals.poll(apps.live()).values().stream()
                    .flatMap(Set::stream)
                    .map(Topics::nameOf)
                    .collect(Collectors.toSet());
            Deque<BlobId> touched = ownedBy(changed);
            while (!touched.isEmpty() && !stop.isRaised()) {
                sweepSome(touched);
            }
            long now = System.nanoTime();
            roundDueAt = changed.contains(Topics.ANY) ? now : roundDueAt;
            if (round.isEmpty() && now - roundDueAt >= 0) {
                round.addAll(cache.ids());
                roundDueAt = now + BETWEEN_ROUNDS;
            }
            sweepSome(round);
        }
    }

    private Deque<BlobId> ownedBy(Set<Integer> names) {
        return (names.isEmpty() ? Stream.<BlobId>empty() : cache.ids().stream())
                .filter(id -> names.contains(Topics.hash(id.owner().value())))
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    private void sweepSome(Deque<BlobId> due) {
        List<BlobId> next = Stream.generate(due::remove)
                .limit(Math.min(AT_ONCE, due.size()))
                .toList();
        if (!next.isEmpty()) {
            access.orphansAmong(next).forEach(cache::remove);
        }
    }
}

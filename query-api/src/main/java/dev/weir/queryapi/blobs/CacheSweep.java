package dev.weir.queryapi.blobs;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.queryapi.records.Exposure;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Goes round the cache, and deletes the blobs whose records are gone or hidden, whether or not anybody asks for them. */
record CacheSweep(BlobCache cache, BlobAccess access) implements Supervisor.Job {
    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final int AT_ONCE = 1000;

    @Override
    public void run(StopSignal stop) {
        Deque<BlobId> round = new ArrayDeque<>();
        while (stop.pause(INTERVAL)) {
            cache.trim();
            if (round.isEmpty()) {
                round.addAll(cache.ids());
            }
            List<BlobId> next = Stream.generate(round::remove)
                    .limit(Math.min(AT_ONCE, round.size()))
                    .toList();
            if (!next.isEmpty()
                    && access.apps().snapshot().filter(Exposure::areRulesKnown).isPresent()) {
                access.orphansAmong(next).forEach(cache::remove);
            }
        }
    }
}

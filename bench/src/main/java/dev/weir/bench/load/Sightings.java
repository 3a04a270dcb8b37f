package dev.weir.bench.load;

import static java.util.Objects.requireNonNull;

import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.Subject;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds out, by asking as a client would, how long tracks take to appear. Each time is too long by up to one glance. */
public record Sightings(Subject weir) {
    private static final long GLANCE = Duration.ofMillis(10).toNanos();
    private static final long PATIENCE = Duration.ofMinutes(2).toNanos();
    private static final int MOST_ASKED = 100;

    /** A track, and the {@link System#nanoTime} at which it sets out. */
    public record Awaited(String uri, long since) {}

    /** They must be in the order of their times. */
    public Latencies of(List<Awaited> tracks) throws IOException, InterruptedException {
        long[] nanos = new long[tracks.size()];
        Map<String, Long> missing = new LinkedHashMap<>();
        int begun = 0;
        for (int seen = 0; seen < nanos.length; ) {
            long now = System.nanoTime();
            for (;
                    begun < nanos.length && tracks.get(begun).since() - now < 0 && missing.size() < MOST_ASKED;
                    begun++) {
                missing.put(tracks.get(begun).uri(), tracks.get(begun).since());
            }
            if (missing.values().stream().anyMatch(since -> now - since > PATIENCE)) {
                throw new IOException(missing.keySet().iterator().next() + " did not appear");
            }
            for (String uri : foundAmong(missing.keySet())) {
                nanos[seen++] = System.nanoTime() - requireNonNull(missing.remove(uri));
            }
            OpenLoop.sleepUntil(now + GLANCE);
        }
        return new Latencies(nanos);
    }

    private List<String> foundAmong(Set<String> uris) throws IOException, InterruptedException {
        return uris.isEmpty()
                ? List.of()
                : Http.get(weir.api() + "/xrpc/dev.weir.music.getTrackBatch?uris=" + String.join("&uris=", uris))
                        .required("items")
                        .valueStream()
                        .map(track -> track.required("uri").asText())
                        .toList();
    }
}

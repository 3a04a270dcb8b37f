package dev.weir.queryapi.blobs;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** Counts what the proxy fetches, keeps and refuses. */
final class BlobMetrics {
    final Counter hits;
    final Counter fetched;
    private final Map<BlobRefusal, Counter> refusals = new EnumMap<>(BlobRefusal.class);

    BlobMetrics(MeterRegistry registry, BlobCache cache) {
        hits = Counter.builder("weir.blob.hits")
                .description("Requests for a blob that was in the cache")
                .register(registry);
        fetched = Counter.builder("weir.blob.fetches")
                .description("Blobs that were fetched from a PDS, and matched their CID")
                .register(registry);
        Gauge.builder("weir.blob.cache", cache::heldBytes)
                .description("Disk held by cached blobs and by downloads")
                .baseUnit("bytes")
                .register(registry);
        for (BlobRefusal reason : BlobRefusal.values()) {
            refusals.put(
                    reason,
                    Counter.builder("weir.blob.refusals")
                            .description("Requests for a blob that was not served")
                            .tag("reason", reason.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
    }

    void count(BlobRefusal reason) {
        requireNonNull(refusals.get(reason)).increment();
    }
}

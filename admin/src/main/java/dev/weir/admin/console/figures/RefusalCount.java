package dev.weir.admin.console.figures;

import dev.weir.admin.status.IngestWatch;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.ingest.IngestReport;
import dev.weir.ingest.ledger.Refusals;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How often frames were refused for one reason.
 *
 * @param sinceStart by the running ingest; null if there is none
 * @param kept how many are stored
 */
public record RefusalCount(RefusalReason reason, @Nullable Long sinceStart, long kept) {
    /** The reasons that have occurred, the commonest first. */
    public static List<RefusalCount> all(IngestWatch ingest) {
        Optional<Map<RefusalReason, Long>> counted = ingest.last().map(IngestReport::refusals);
        Map<RefusalReason, Long> kept = ingest.database().call(Refusals::countByReason);
        return Stream.of(RefusalReason.values())
                .map(reason -> new RefusalCount(
                        reason,
                        counted.map(counts -> counts.getOrDefault(reason, 0L)).orElse(null),
                        kept.getOrDefault(reason, 0L)))
                .filter(count -> count.most() > 0)
                .sorted(Comparator.comparingLong(RefusalCount::most).reversed())
                .toList();
    }

    private long most() {
        return Math.max(kept, Objects.requireNonNullElse(sinceStart, 0L));
    }
}

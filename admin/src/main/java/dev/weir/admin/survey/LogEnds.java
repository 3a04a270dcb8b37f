package dev.weir.admin.survey;

import dev.weir.storage.log.ReaderOffsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Remembers when the log reached which end, and so turns a reader's offsets into a time. For one thread. */
final class LogEnds {
    static final int MAX_SIGHTINGS = 1024;

    private record Sighting(long nanos, List<Long> ends) {}

    private final List<Sighting> sightings = new ArrayList<>();

    void saw(long nanos, List<Long> ends) {
        if (!sightings.isEmpty()) {
            List<Long> last = sightings.get(sightings.size() - 1).ends();
            if (last.equals(ends)) {
                return;
            } else if (ReaderOffsets.lag(ends, last) > 0) {
                sightings.clear(); // the log has lost its tail, and those ends with it
            }
        }
        if (sightings.size() == MAX_SIGHTINGS) {
            for (int i = MAX_SIGHTINGS / 2 - 1; i > 0; i -= 2) {
                sightings.remove(i); // the older half gets coarser
            }
        }
        sightings.add(new Sighting(nanos, ends));
    }

    /** For how long, at least, the oldest entry that the reader lacks has been in the log. */
    Duration behind(long nanos, List<Long> offsets) {
        return sightings.stream()
                .filter(sighting -> ReaderOffsets.lag(offsets, sighting.ends()) > 0)
                .findFirst()
                .map(sighting -> Duration.ofNanos(nanos - sighting.nanos()))
                .orElse(Duration.ZERO);
    }
}

package dev.weir.admin.survey;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogEndsTest {
    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    private final LogEnds ends = new LogEnds();

    @Test
    void aReaderIsBehindSinceTheFirstEndThatItLacksHoweverLongTheQuietBefore() {
        ends.saw(0, List.of(5L, 5L));
        ends.saw(900 * SECOND, List.of(5L, 6L));
        ends.saw(905 * SECOND, List.of(5L, 6L));
        ends.saw(910 * SECOND, List.of(9L, 6L));

        assertThat(ends.behind(910 * SECOND, List.of(9L, 5L))).hasSeconds(10);
        assertThat(ends.behind(910 * SECOND, List.of(5L, 6L))).isZero();
        assertThat(ends.behind(999 * SECOND, List.of(9L, 6L))).isZero();
        assertThat(ends.behind(910 * SECOND, List.of())).hasSeconds(910);
    }

    @Test
    void aLongStallIsStillKnownAndTheRecentPastStaysExact() {
        long last = 20L * LogEnds.MAX_SIGHTINGS;
        for (long second = 1; second <= last; second++) {
            ends.saw(second * SECOND, List.of(second));
        }
        assertThat(ends.behind(last * SECOND, List.of(0L))).hasSeconds(last - 1);
        assertThat(ends.behind(last * SECOND, List.of(last - 101))).hasSeconds(100);
    }

    @Test
    void endsThatTheLogHasLostAreNotWaitedFor() {
        ends.saw(0, List.of(100L));
        ends.saw(SECOND, List.of(40L));
        assertThat(ends.behind(60 * SECOND, List.of(40L))).isZero();
    }
}

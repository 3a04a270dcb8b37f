package dev.weir.ingest.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class CursorAgeTest {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final OptionalLong ALL_DONE = OptionalLong.empty();

    private Instant now = Instant.parse("2025-06-01T12:00:00Z");
    private final CursorAge age = new CursorAge(() -> now.toEpochMilli());

    private void receive(int frames, Duration delay) {
        for (int i = 0; i < frames; i++) {
            now = now.plusMillis(50);
            age.received(frame(Datetimes.format(now.minus(delay))));
        }
    }

    private static Bytes frame(String time) {
        return Bytes.wrap(new CborWriter()
                .value(MapValue.builder().put("op", 1).put("t", "#identity").build())
                .value(MapValue.builder().put("seq", 1).put("time", time).build())
                .toArray());
    }

    private Duration afterSaving(OptionalLong oldestUnfinished) {
        age.saved(oldestUnfinished);
        return age.get();
    }

    @Test
    void aBacklogIsAsOldAsItsFramesUntilTheRelayFallsQuiet() {
        age.connected();
        receive(20, HOUR);
        assertThat(afterSaving(ALL_DONE)).isEqualTo(HOUR);

        now = now.plus(HOUR);
        assertThat(afterSaving(ALL_DONE)).isZero();
        receive(1, Duration.ofMillis(300));
        assertThat(afterSaving(ALL_DONE)).hasMillis(300);
    }

    @Test
    void aStandbyHasNoneAndCountsFromItsTakeover() {
        age.setStandingBy(true);
        now = now.plus(HOUR);
        assertThat(age.get()).isZero();
        age.setStandingBy(false);
        now = now.plusSeconds(5);
        age.setStandingBy(false);
        assertThat(age.get()).hasSeconds(5);
    }

    @Test
    void aFewWrongClocksAndDamagedFramesChangeNothing() {
        age.connected();
        receive(20, Duration.ofMinutes(5));
        receive(3, Duration.ofDays(400));
        receive(3, Duration.ofDays(-400));
        for (Bytes odd : new Bytes[] {frame("yesterday"), Bytes.wrap(new byte[] {-1})}) {
            now = now.plusMillis(50);
            age.received(odd);
        }
        assertThat(afterSaving(ALL_DONE)).hasMinutes(5);
    }

    @Test
    void itGrowsWhileTheRelayIsAwayEvenIfItAcceptsConnections() {
        age.connected();
        receive(20, Duration.ZERO);
        age.saved(ALL_DONE);
        age.disconnected();
        now = now.plus(HOUR);
        assertThat(afterSaving(ALL_DONE)).isEqualTo(HOUR);
        age.connected();
        assertThat(afterSaving(ALL_DONE)).isEqualTo(HOUR);
    }

    @Test
    void itGrowsWhileAFrameIsHeldOrNothingIsSavedAndARestartDoesNotHideThat() {
        age.connected();
        receive(20, Duration.ZERO);
        OptionalLong held = OptionalLong.of(now.toEpochMilli());
        now = now.plus(HOUR);
        assertThat(afterSaving(held)).isEqualTo(HOUR);
        now = now.plus(HOUR);
        assertThat(age.get()).hasHours(2);
        age.rewind();
        assertThat(afterSaving(ALL_DONE)).hasHours(2);
    }
}

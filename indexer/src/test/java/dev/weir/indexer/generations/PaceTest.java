package dev.weir.indexer.generations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaceTest {
    private static final long NOW = 1_000_000;
    private static final LogEntry HEAD = new LogEntry.HeadEntry(new Did("did:plc:ana"), Head.UNKNOWN);
    private final Pace pace = new Pace(Set.of(new Nsid("com.example.own")), () -> NOW);

    private static LogEntry record(String name, long received) {
        return new LogEntry.RecordEntry(
                RecordUri.parse("at://did:plc:ana/com.example." + name + "/1"),
                Tid.at(Instant.EPOCH),
                0,
                null,
                received);
    }

    @ParameterizedTest
    @CsvSource({
        "own, 999970, 4",
        "own, 1000500, 4",
        "other, 999970, 100",
        "own, 999200, 700",
        "other, 999200, 700",
        "own, 0, 300"
    })
    void aRecordWaitsAsLongAsItIsLate(String name, long received, long millis) {
        assertThat(pace.millisFor(List.of(HEAD, record(name, received)))).isEqualTo(millis);
    }

    @Test
    void onePromptRecordEndsTheWaitOfABackfill() {
        assertThat(pace.millisFor(List.of(record("own", 0), record("own", NOW), record("own", 0))))
                .isEqualTo(Pace.OWN_MILLIS);
    }

    @Test
    void wordOfAnAccountAloneWaitsOnlyAMoment() {
        assertThat(pace.millisFor(List.of(HEAD))).isEqualTo(Pace.OTHER_MILLIS);
    }
}

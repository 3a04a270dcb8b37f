package dev.weir.ingest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theCursorIsAlwaysTheLastFrameBeforeTheOldestOpenOne(long seed) {
        Random random = new Random(seed);
        Progress progress = new Progress(OptionalLong.of(0));
        NavigableMap<Long, Progress.Ticket> open = new TreeMap<>();
        NavigableSet<Long> seen = new TreeSet<>(Set.of(0L));
        for (int step = 0; step < 2000; step++) {
            if (!open.isEmpty() && random.nextInt(5) < 2) {
                progress.close(List.of(open.remove(List.copyOf(open.keySet()).get(random.nextInt(open.size())))));
            } else {
                long seq = seen.last() + 1 + random.nextInt(3);
                seen.add(seq);
                if (random.nextBoolean()) {
                    open.put(seq, progress.admit(seq, 1));
                } else {
                    progress.pass(seq);
                }
            }
            assertThat(progress.cursor()).hasValue(open.isEmpty() ? seen.last() : seen.lower(open.firstKey()));
        }
    }

    @Test
    void aLiveStartCanComeBackToItsFirstFrame() {
        Progress progress = new Progress(OptionalLong.empty());
        assertThat(progress.cursor()).isEmpty();
        progress.admit(500, 1);
        assertThat(progress.cursor()).hasValue(499);
    }

    @ParameterizedTest
    @CsvSource({Progress.MAX_FRAMES + ",1", "2," + Progress.MAX_BYTES / 2})
    void thereIsNoRoomAtEitherBoundAndItsReturnIsAnnounced(int frames, int bytesEach) {
        Progress progress = new Progress(OptionalLong.empty());
        AtomicInteger announcements = new AtomicInteger(-1);
        progress.onRoom(announcements::incrementAndGet);
        Progress.Ticket last = null;
        for (int seq = 1; seq <= frames; seq++) {
            assertThat(progress.hasRoom()).isTrue();
            last = progress.admit(seq, bytesEach);
        }
        assertThat(progress.hasRoom()).isFalse();
        progress.close(List.of(last));
        assertThat(progress.hasRoom()).isTrue();
        assertThat(announcements).hasValue(1);
    }

    @Test
    void aFullQueueStopsTheSocketUntilHalfOfItIsTaken() {
        Progress progress = new Progress(OptionalLong.empty());
        AtomicInteger announcements = new AtomicInteger(-1);
        progress.onRoom(announcements::incrementAndGet);
        for (int i = 0; i < Progress.MAX_QUEUED; i++) {
            assertThat(progress.hasRoom()).isTrue();
            progress.enterQueue();
        }
        assertThat(progress.hasRoom()).isFalse();
        for (int i = 0; i < Progress.MAX_QUEUED / 2; i++) {
            assertThat(announcements).hasValue(0);
            progress.leaveQueue();
        }
        assertThat(announcements).hasValue(1);
        assertThat(progress.hasRoom()).isTrue();
    }
}

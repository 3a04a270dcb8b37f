package dev.weir.ingest.simulation;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts and lists, which need PostgreSQL, have their own random histories in the indexer's tests. */
class SimulationTest {
    private static final int HISTORIES = Integer.getInteger("weir.histories", 20_000);

    private static void run(Set<Store.Fence> fences) {
        for (int seed = 0; seed < HISTORIES; seed++) {
            try {
                new History(seed, fences).run();
            } catch (AssertionError e) {
                throw new AssertionError(e.getMessage() + ", is broken by history " + seed, e);
            }
        }
    }

    @Test
    void everyHistoryKeepsThePromises() {
        assertThatCode(() -> run(EnumSet.allOf(Store.Fence.class))).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @EnumSource
    void withoutEitherFenceSomeHistoryBreaksOne(Store.Fence missing) {
        assertThatThrownBy(() -> run(EnumSet.complementOf(EnumSet.of(missing)))).hasMessageStartingWith("Promise ");
    }
}

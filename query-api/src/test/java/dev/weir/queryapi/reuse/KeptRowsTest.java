package dev.weir.queryapi.reuse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeptRowsTest {
    private final KeptRows rows = new KeptRows(1000);
    private final Stamps stamps = new Stamps();

    private boolean isTaken(int id, long time) {
        Shelves.Key key = new Shelves.Key(stamps, "kind", "row " + id);
        Shelves.Kept kept = new Shelves.Kept(id, time, List.of(), 10);
        rows.offer(key, kept);
        return kept.equals(rows.find(key));
    }

    @Test
    void aWalkThroughAllRowsFillsHalfAndLeavesTheRestToThoseThatAreAskedForAgain() {
        assertThat(IntStream.range(0, 500).filter(id -> isTaken(id, 1))).hasSize(51);
        assertThat(isTaken(499, 1)).isTrue();
        assertThat(isTaken(0, 2)).as("a newer version of a kept row").isTrue();

        rows.clear();
        assertThat(isTaken(1000, 1)).isTrue();
    }
}

package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.TestWeir;
import dev.weir.queryapi.revisions.Indexed;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which commits the tables claim to have, head by head. Revisions are numbered from 1. */
class RevisionsTest {
    private static final Did ANA = new Did("did:web:ana.test");

    private static Tid rev(int number) {
        return Tid.at(Tables.NOW.plusSeconds(number));
    }

    private static LogEntry head(int rev, Head.Resync mark, int fetched) {
        Head.Repo repo = new Head.Repo(rev(rev), Mst.EMPTY_ROOT);
        return new LogEntry.HeadEntry(ANA, new Head(repo, 0, 0, mark, 0, fetched == 0 ? null : rev(fetched)));
    }

    private static List<Integer> after(Tables tables, LogEntry... batch) {
        tables.apply(List.of(batch));
        Indexed indexed = tables.snapshots()
                .read(reads -> Indexed.read(reads, tables.app, List.of(ANA)))
                .get(ANA);
        return IntStream.rangeClosed(1, 12)
                .filter(number -> indexed != null && indexed.has(rev(number)))
                .boxed()
                .toList();
    }

    @Test
    void aCommitCountsOnlyOnceItsRecordsAreIn() {
        try (Tables tables = new Tables(TestWeir.music())) {
            assertThat(after(tables, new LogEntry.HeadEntry(ANA, Head.UNKNOWN))).isEmpty();
            assertThat(after(tables, head(2, Head.Resync.HISTORY, 0)))
                    .as("a first commit")
                    .containsExactly(2);
            assertThat(after(tables, head(3, Head.Resync.HISTORY, 0)))
                    .as("the next")
                    .containsExactly(2, 3);
            assertThat(after(tables, head(4, Head.Resync.HISTORY, 4)))
                    .as("a resync begins")
                    .containsExactly(2, 3);
            assertThat(after(tables, head(5, Head.Resync.HISTORY, 4)))
                    .as("a commit during it")
                    .contains(5)
                    .doesNotContain(1, 4);
            assertThat(after(tables, head(5, null, 4))).as("it ends").containsExactly(1, 2, 3, 4, 5);
            assertThat(after(
                            tables,
                            head(6, null, 4),
                            head(8, Head.Resync.BROKEN_CHAIN, 4),
                            head(9, Head.Resync.BROKEN_CHAIN, 9)))
                    .as("a commit is lost")
                    .containsExactly(1, 2, 3, 4, 5, 6, 8);
            assertThat(after(tables, head(9, Head.Resync.AUDIT, 9))).hasSize(9);
        }
    }
}

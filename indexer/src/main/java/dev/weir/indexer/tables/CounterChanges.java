package dev.weir.indexer.tables;

import dev.weir.lexicons.tables.Feed;
import dev.weir.lexicons.tables.Table;
import org.jspecify.annotations.Nullable;

/** Every change of a row of one table passes through here, as before and after, on its way to the counters and the journal. */
record CounterChanges(
        Table table, Counters counters, @Nullable ChangeRecorder recorder) {
    void add(Row row) {
        count(row, 1);
        if (recorder != null) {
            recorder.came(table, row);
        }
    }

    void subtract(Row row) {
        count(row, -1);
        if (recorder != null) {
            recorder.went(table, row);
        }
    }

    void replace(Row before, Row after) {
        subtract(before);
        add(after);
    }

    private void count(Row row, int sign) {
        for (Feed feed : table.feeds()) {
            if (row.isVisibleIn(feed.membership())) {
                counters.count(feed, row, sign);
            }
        }
    }
}

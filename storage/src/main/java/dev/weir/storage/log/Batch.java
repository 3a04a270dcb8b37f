package dev.weir.storage.log;

import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.postgres.Sql;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Entries in the order of each partition, and how reading them moves a reader. It may move with no entries. */
public record Batch(String reader, List<LogEntry> entries, List<Move> moves) {
    /** The stretch of one partition that was read, and whether it reaches the log's end. */
    public record Move(int partition, long from, Position to, boolean reachesEnd) {}

    /**
     * Moves the reader's stored offsets. Do this first in the transaction that stores the entries: it fails unless the
     * offsets are still where this batch began, so of two readers with one name only one can apply any entry.
     */
    public void claim(Sql sql) {
        ReaderOffsets.advance(sql, reader, moves);
    }

    /** The last entry of each key, among those of one kind. Nothing before it matters. */
    public <E extends LogEntry, K> Map<K, E> latest(Class<E> kind, Function<E, K> key) {
        Map<K, E> latest = new LinkedHashMap<>();
        for (LogEntry entry : entries) {
            if (kind.isInstance(entry)) {
                latest.put(key.apply(kind.cast(entry)), kind.cast(entry));
            }
        }
        return latest;
    }
}

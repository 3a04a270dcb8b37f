package dev.weir.storage.log;

import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.stream.IntStream;

/** The stored positions of the log's readers. */
public final class ReaderOffsets {
    private ReaderOffsets() {}

    /** By partition. A new reader starts at the beginning. */
    public static List<Position> load(Sql sql, String reader, int partitions) {
        sql.update(
                "INSERT INTO reader_offsets (reader, log_partition) SELECT ?, generate_series(0, ?) ON CONFLICT DO NOTHING",
                reader,
                partitions - 1);
        return sql.list(
                "SELECT next_offset, leader_epoch FROM reader_offsets WHERE reader = ? ORDER BY log_partition",
                row -> new Position(row.getLong(1), row.getInt(2)),
                reader);
    }

    /** The next offset in each partition, or nothing for a reader that has not started. */
    public static List<Long> offsets(Sql sql, String reader) {
        return sql.list(
                "SELECT next_offset FROM reader_offsets WHERE reader = ? ORDER BY log_partition",
                row -> row.getLong(1),
                reader);
    }

    /** How many offsets lie between a reader and {@code ends}, over all partitions. */
    public static long lag(List<Long> offsets, List<Long> ends) {
        return IntStream.range(0, ends.size())
                .mapToLong(partition ->
                        Math.max(0, ends.get(partition) - (offsets.isEmpty() ? 0 : offsets.get(partition))))
                .sum();
    }

    public static void forget(Sql sql, String reader) {
        sql.update("DELETE FROM reader_offsets WHERE reader = ?", reader);
    }

    static void advance(Sql sql, String reader, List<Batch.Move> moves) {
        int moved = sql.update(
                """
                UPDATE reader_offsets o SET next_offset = m.next_offset, leader_epoch = m.leader_epoch
                FROM unnest(?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[]) m(log_partition, old_offset, next_offset, leader_epoch)
                WHERE o.reader = ? AND o.log_partition = m.log_partition AND o.next_offset = m.old_offset""",
                Sql.longs(moves, Batch.Move::partition),
                Sql.longs(moves, Batch.Move::from),
                Sql.longs(moves, move -> move.to().offset()),
                Sql.longs(moves, move -> move.to().leaderEpoch()),
                reader);
        if (moved != moves.size()) {
            throw new StorageException(
                    "Another process has moved the offsets of " + reader + ", so this batch is dropped");
        }
    }
}

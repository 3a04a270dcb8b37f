package dev.weir.storage.log;

import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The stored positions of the log's readers. */
public final class ReaderOffsets {
    /** A delete stays in the log for a week. A reader that has been away for nearly as long may have missed one. */
    private static final String IS_SOUND = "caught_up_at > now() - interval '"
            + TopicSettings.TOMBSTONES_KEPT.minusHours(1).toHours() + " hours'";

    private static final String DONE_BEFORE =
            "least(next_offset, (SELECT min(since) FROM arrears a WHERE a.reader = o.reader AND a.log_partition = o.log_partition))";

    private ReaderOffsets() {}

    /** Whether what the reader has built may hold things that the log does not. It must then be built afresh. */
    public static boolean isStale(Sql sql, String reader) {
        return sql.first("SELECT true FROM reader_offsets WHERE reader = ? AND NOT " + IS_SOUND, row -> true, reader)
                .isPresent();
    }

    /** For when the log has lost entries. Any reader may have had them, whether or not it could tell. */
    static void spoilAll(Sql sql) {
        sql.update("UPDATE reader_offsets SET caught_up_at = '-infinity'");
    }

    /** For each partition, the furthest that any sound reader has got. */
    static List<Long> furthest(Sql sql) {
        return sql.list(
                "SELECT coalesce(max(next_offset) FILTER (WHERE " + IS_SOUND
                        + "), 0) FROM reader_offsets GROUP BY log_partition ORDER BY log_partition",
                row -> row.getLong(1));
    }

    /** The reader's offsets, which it cannot move until this transaction ends. */
    public static List<Long> freeze(Sql sql, String reader) {
        return sql.list(
                "SELECT next_offset FROM reader_offsets WHERE reader = ? ORDER BY log_partition FOR UPDATE",
                row -> row.getLong(1),
                reader);
    }

    /** Ends a reader: no batch of its is ever applied again. */
    public static void retire(Sql sql, String reader) {
        sql.update("UPDATE reader_offsets SET caught_up_at = '-infinity' WHERE reader = ?", reader);
    }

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

    /** In each partition, the offset before which all is applied, {@link Arrears} included. Nothing for a reader that has not started. */
    public static List<Long> offsets(Sql sql, String reader) {
        return sql.list(
                "SELECT " + DONE_BEFORE + " FROM reader_offsets o WHERE reader = ? ORDER BY log_partition",
                row -> row.getLong(1),
                reader);
    }

    /** The same for every reader, by its name. */
    public static Map<String, List<Long>> all(Sql sql) {
        Map<String, List<Long>> all = new HashMap<>();
        sql.forEach(
                "SELECT reader, " + DONE_BEFORE + " FROM reader_offsets o ORDER BY reader, log_partition",
                row -> all.computeIfAbsent(row.getString(1), reader -> new ArrayList<>())
                        .add(row.getLong(2)));
        return all;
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
                UPDATE reader_offsets o SET next_offset = m.next_offset, leader_epoch = m.leader_epoch,
                  caught_up_at = CASE WHEN m.reaches_end THEN now() ELSE o.caught_up_at END
                FROM unnest(?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::boolean[])
                  m(log_partition, old_offset, next_offset, leader_epoch, reaches_end)
                WHERE o.reader = ? AND o.log_partition = m.log_partition AND o.next_offset = m.old_offset AND\s""" + IS_SOUND,
                Sql.longs(moves, Batch.Move::partition),
                Sql.longs(moves, Batch.Move::from),
                Sql.longs(moves, move -> move.to().offset()),
                Sql.longs(moves, move -> move.to().leaderEpoch()),
                Sql.booleans(moves, Batch.Move::reachesEnd),
                reader);
        if (moved != moves.size() && isStale(sql, reader)) {
            throw new StaleReaderException(reader + " can no longer follow the log from where it was");
        } else if (moved != moves.size()) {
            throw new OffsetsMovedException(
                    "Another process has moved the offsets of " + reader + ", so this batch is dropped");
        }
    }
}

package dev.weir.storage.changes;

import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * One generation's changes of the last hour. They are numbered without gaps in each lane, which is a partition of the log,
 * so indexers never wait for each other here, and a reader can always tell that it has missed something.
 */
public record ChangeJournal(Sql sql, int generation) {
    public static final Duration KEPT = Duration.ofHours(1);

    private static final String ADVANCE = """
            INSERT INTO change_lanes AS l VALUES (?, ?, ?)
            ON CONFLICT (generation, lane) DO UPDATE SET next = l.next + excluded.next""";

    /** A reader that is further behind than this many entries is told that everything has changed. */
    private static final int MAX_ENTRIES = 200;

    /**
     * Changes in the order of their numbers.
     *
     * @param next the number after theirs. An entry that has only topics takes up one number
     */
    public record Stretch(List<Change> changes, long next) {}

    /** Readers see it when the transaction commits, together with the rows that it is about. */
    public void append(int lane, List<Change> changes, Collection<Long> topics) {
        long count = Math.max(1, changes.size());
        sql.update(
                "WITH lane AS (" + ADVANCE + " RETURNING *)"
                        + " INSERT INTO changes SELECT generation, lane, next, next - ?, ?, ?::bigint[] FROM lane",
                generation,
                lane,
                count,
                count,
                changes.stream().map(Change::toLine).collect(Collectors.joining("\n")),
                Sql.longs(topics, topic -> topic));
    }

    /** Says that something has changed, and not what. */
    public void leaveGap(int lane) {
        sql.update(ADVANCE, generation, lane, 1L);
    }

    /** The next number of each lane. One that is left out has had none, and is at 0. */
    public SortedMap<Integer, Long> ends() {
        SortedMap<Integer, Long> ends = new TreeMap<>();
        sql.forEach(
                "SELECT lane, next FROM change_lanes WHERE generation = ?",
                row -> ends.put(row.getInt(1), row.getLong(2)),
                generation);
        return ends;
    }

    /** The topics of all that lies between two {@link #ends}, of which the later is from this snapshot. */
    public Set<Long> topics(Map<Integer, Long> from, Map<Integer, Long> to) {
        Set<Long> topics = new HashSet<>();
        to.forEach((lane, end) -> {
            long start = from.getOrDefault(lane, 0L);
            if (start != end && addTopics(lane, start, topics) != end - start) {
                topics.add(Topics.EVERYTHING);
            }
        });
        return topics;
    }

    /** Returns how many numbers it found. */
    private long addTopics(int lane, long start, Set<Long> topics) {
        return sql
                .list(
                        "SELECT next - first, topics FROM changes WHERE generation = ? AND lane = ? AND next > ? ORDER BY next LIMIT "
                                + MAX_ENTRIES,
                        row -> {
                            Collections.addAll(topics, (Long[]) row.getArray(2).getArray());
                            return row.getLong(1);
                        },
                        generation,
                        lane,
                        start)
                .stream()
                .mapToLong(count -> count)
                .sum();
    }

    /** The rest of the entry that has this number. Empty if that is no longer kept, or never was. */
    public Optional<Stretch> from(int lane, long number) {
        return sql.first(
                """
                SELECT first, next, lines FROM (
                    SELECT * FROM changes WHERE generation = ? AND lane = ? AND next > ? ORDER BY next LIMIT 1) entry
                WHERE first <= ?""",
                row -> new Stretch(
                        row.getString(3)
                                .lines()
                                .skip(number - row.getLong(1))
                                .map(Change::ofLine)
                                .toList(),
                        row.getLong(2)),
                generation,
                lane,
                number,
                number);
    }

    /** PostgreSQL's time, in microseconds. All that this snapshot has was begun before it. */
    public long now() {
        return sql.list("SELECT (extract(epoch FROM clock_timestamp()) * 1e6)::bigint", row -> row.getLong(1))
                .get(0);
    }

    /**
     * Whether numbers that a reader had reached by that time were given out again later. A crash of PostgreSQL or a failover
     * can undo the last transactions, and the indexer then cuts the same entries of the log into other batches.
     */
    public boolean isRewritten(SortedMap<Integer, Long> reached, long micros) {
        return sql.first(
                        """
                        SELECT 1 FROM unnest(?::bigint[], ?::bigint[]) reached(lane, next), LATERAL (
                            SELECT first, made_at FROM changes c
                            WHERE generation = ? AND c.lane = reached.lane AND c.next >= reached.next ORDER BY c.next LIMIT 1) last
                        WHERE first < next AND extract(epoch FROM made_at) * 1e6 > ?""",
                        row -> true,
                        Sql.longs(reached.keySet(), Integer::longValue),
                        Sql.longs(reached.values(), next -> next),
                        generation,
                        micros)
                .isPresent();
    }

    /** Drops what is older than {@link #KEPT}, of all generations. */
    public static void prune(Sql sql) {
        sql.update("DELETE FROM changes WHERE made_at < now() - make_interval(secs => ?)", KEPT.toSeconds());
        sql.update("DELETE FROM change_lanes l WHERE NOT EXISTS (SELECT FROM generations WHERE id = l.generation)");
    }
}

package dev.weir.admin.console.figures;

import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.queue.Listings;
import dev.weir.storage.entries.Head;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The accounts that are followed, counted.
 *
 * @param whole the active ones whose history of every wanted collection is in the log
 * @param inactive how many have each other status
 * @param queued how many are in the queue for each reason
 * @param records in the log, whether or not a table took them
 */
public record Census(long active, long whole, long records, Map<String, Long> inactive, Map<Head.Resync, Long> queued) {
    private record Group(boolean isActive, String status, long accounts, long whole, long records) {}

    public static Census take(Sql sql) {
        List<Group> groups = sql.list(
                """
                SELECT active, CASE WHEN status IN ('deactivated', 'deleted', 'suspended', 'takendown') THEN status ELSE 'inactive' END,
                  count(*), count(*) FILTER (WHERE coverage >= ?), sum(records)
                FROM accounts GROUP BY 1, 2""",
                row -> new Group(row.getBoolean(1), row.getString(2), row.getLong(3), row.getLong(4), row.getLong(5)),
                Listings.coverage(sql));
        return new Census(
                groups.stream()
                        .filter(Group::isActive)
                        .mapToLong(Group::accounts)
                        .sum(),
                groups.stream().filter(Group::isActive).mapToLong(Group::whole).sum(),
                groups.stream().mapToLong(Group::records).sum(),
                groups.stream()
                        .filter(group -> !group.isActive())
                        .collect(Collectors.toMap(Group::status, Group::accounts, Long::sum, TreeMap::new)),
                FetchQueue.sizeByReason(sql));
    }
}

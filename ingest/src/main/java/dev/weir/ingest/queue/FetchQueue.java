package dev.weir.ingest.queue;

import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.storage.entries.Head;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The accounts whose PDS must be asked. The ledger puts them in and takes them out, as their heads say. */
public final class FetchQueue {
    /** The host of an account whose PDS is not yet known. */
    public static final String UNLOCATED = "";

    private static final String PAUSED_UNTIL =
            "(SELECT until FROM paused_hosts WHERE host = fetch_host AND until > now())";
    private static final String HOST_PROBLEM =
            "(SELECT problem FROM paused_hosts WHERE host = fetch_host AND until > now())";
    private static final String NEXT_AT = "greatest(fetch_due_at, " + PAUSED_UNTIL + ")";
    private static final String ENTRY =
            "did, fetch_reason, fetch_host, fetch_attempts, CASE WHEN %1$s > now() THEN %1$s END, coalesce(fetch_problem, %2$s)"
                    .formatted(NEXT_AT, HOST_PROBLEM);

    /**
     * An account in the queue.
     *
     * @param retryAt null if it is due or running
     * @param problem why it last failed, or why its host is paused
     */
    public record Entry(
            Did did,
            Head.Resync reason,
            String host,
            int attempts,
            @Nullable Instant retryAt,
            @Nullable String problem) {}

    /** How many are due or running, and how many wait to retry. */
    public record Size(long due, long waiting) {}

    /** A host that gets no calls for now. */
    public record PausedHost(String host, Instant until, String problem) {}

    private FetchQueue() {}

    /**
     * Follows a change of these accounts' heads or statuses. A repair is dated long ago, so it goes before all history.
     * An inactive account waits outside the queue for its return.
     */
    public static void update(Sql sql, Collection<Did> accounts) {
        sql.update(
                """
                UPDATE accounts SET fetch_host = '', fetch_attempts = 0, fetch_problem = NULL, fetch_reason = %1$s,
                  fetch_due_at = CASE WHEN %1$s IS NULL THEN NULL WHEN resync IN ('audit', 'listed', 'history') THEN now() ELSE 'epoch' END
                WHERE did = ANY (?::text[]) AND fetch_reason IS DISTINCT FROM %1$s""".formatted("(CASE WHEN active OR resync IN ('deleted', 'audit') THEN resync END)"),
                Sql.texts(accounts));
    }

    /** The first few that are due at each host which is not paused. It steps from host to host along the index. */
    public static List<Entry> due(Sql sql, int perHost, Collection<Did> except) {
        return sql.list("""
                WITH RECURSIVE hosts(name) AS (
                  SELECT min(fetch_host) FROM accounts WHERE fetch_due_at IS NOT NULL
                  UNION ALL
                  SELECT (SELECT min(fetch_host) FROM accounts WHERE fetch_due_at IS NOT NULL AND fetch_host > name)
                  FROM hosts WHERE name IS NOT NULL)
                SELECT entry.* FROM hosts, LATERAL (
                  SELECT %s FROM accounts WHERE fetch_host = name AND fetch_due_at <= now() AND did <> ALL (?::text[])
                  ORDER BY fetch_due_at LIMIT ?) entry
                WHERE NOT EXISTS (SELECT FROM paused_hosts WHERE host = name AND until > now())""".formatted(ENTRY), FetchQueue::read, Sql.texts(except), perHost);
    }

    public static List<Entry> find(Sql sql, Collection<Did> accounts) {
        return sql.list(
                "SELECT " + ENTRY + " FROM accounts WHERE did = ANY (?::text[]) AND fetch_due_at IS NOT NULL",
                FetchQueue::read,
                Sql.texts(accounts));
    }

    /** Some of those whose last attempt failed. */
    public static List<Entry> failing(Sql sql, int limit) {
        return sql.list(
                "SELECT " + ENTRY
                        + " FROM accounts WHERE fetch_due_at IS NOT NULL AND fetch_problem IS NOT NULL LIMIT ?",
                FetchQueue::read,
                limit);
    }

    public static Size size(Sql sql) {
        return sql.list("""
                SELECT coalesce(sum(due) FILTER (WHERE %1$s IS NULL), 0), coalesce(sum(queued), 0) FROM (
                  SELECT fetch_host, count(*) FILTER (WHERE fetch_due_at <= now()) AS due, count(*) AS queued
                  FROM accounts WHERE fetch_due_at IS NOT NULL GROUP BY fetch_host) hosts""".formatted(PAUSED_UNTIL), row -> new Size(row.getLong(1), row.getLong(2) - row.getLong(1)))
                .get(0);
    }

    /** How many accounts are in the queue for each reason that any is. */
    public static Map<Head.Resync, Long> sizeByReason(Sql sql) {
        Map<Head.Resync, Long> sizes = new EnumMap<>(Head.Resync.class);
        sql.forEach(
                "SELECT fetch_reason, count(*) FROM accounts WHERE fetch_due_at IS NOT NULL GROUP BY fetch_reason",
                row -> sizes.put(Head.Resync.ofLabel(row.getString(1)), row.getLong(2)));
        return sizes;
    }

    /**
     * The active accounts whose history of these collections the log lacks, whether or not they have been marked yet.
     * Those count as waiting that have failed three times, or whose next try is further off than {@code soon}.
     */
    public static Size lackingHistory(Sql sql, Collection<Nsid> collections, Duration soon) {
        return sql.list(
                        """
                SELECT count(*) FILTER (WHERE NOT waits), count(*) FILTER (WHERE waits) FROM (
                  SELECT fetch_due_at IS NOT NULL AND (fetch_attempts > 2 OR %s > now() + ? * interval '1 millisecond') waits
                  FROM accounts WHERE active
                    AND coverage < (SELECT max(wanted_since) FROM collections WHERE collection = ANY (?::text[]))) lacking""".formatted(NEXT_AT),
                        row -> new Size(row.getLong(1), row.getLong(2)),
                        soon.toMillis(),
                        Sql.texts(collections))
                .get(0);
    }

    public static void locate(Sql sql, Did did, String host) {
        sql.update("UPDATE accounts SET fetch_host = ? WHERE did = ?", host, did.value());
    }

    /** It does nothing if the account has got a new reason meanwhile. */
    public static void postpone(Sql sql, Entry entry, Duration wait, String problem) {
        sql.update(
                """
                UPDATE accounts SET fetch_attempts = fetch_attempts + 1, fetch_problem = ?,
                  fetch_due_at = now() + ? * interval '1 millisecond'
                WHERE did = ? AND fetch_reason = ?""",
                problem,
                wait.toMillis(),
                entry.did().value(),
                entry.reason().label());
    }

    /** Makes accounts that have failed due now: these, or all if there are none. Their hosts' pauses stay. */
    public static void retryNow(Sql sql, Collection<Did> accounts) {
        sql.update("""
                UPDATE accounts SET fetch_due_at = now(), fetch_host = '', fetch_attempts = 0, fetch_problem = NULL
                WHERE did = ANY (ARRAY(SELECT did FROM accounts WHERE fetch_due_at IS NOT NULL AND fetch_attempts > 0
                                         AND (? OR did = ANY (?::text[])) FOR UPDATE SKIP LOCKED))""", accounts.isEmpty(), Sql.texts(accounts));
    }

    public static void pause(Sql sql, PausedHost pause) {
        sql.update("""
                INSERT INTO paused_hosts VALUES (?, ?, ?)
                ON CONFLICT (host) DO UPDATE SET until = greatest(paused_hosts.until, excluded.until), problem = excluded.problem""", pause.host(), pause.until(), pause.problem());
    }

    public static List<PausedHost> pausedHosts(Sql sql) {
        return sql.list(
                "SELECT * FROM paused_hosts WHERE until > now() ORDER BY host",
                row -> new PausedHost(row.getString(1), Datetimes.ofMicros(Sql.micros(row, 2)), row.getString(3)));
    }

    public static void forgetOldPauses(Sql sql) {
        sql.update("DELETE FROM paused_hosts WHERE until < now()");
    }

    private static Entry read(ResultSet row) throws SQLException {
        return new Entry(
                new Did(row.getString(1)),
                Head.Resync.ofLabel(row.getString(2)),
                row.getString(3),
                row.getInt(4),
                row.getObject(5) == null ? null : Datetimes.ofMicros(Sql.micros(row, 5)),
                row.getString(6));
    }
}

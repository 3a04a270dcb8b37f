package dev.weir.ingest.queue;

import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What ingest owes to all accounts at once: their history, and an audit after lost events. */
public final class Upkeep {
    private static final String IS_AUDITED = "(active OR status IS DISTINCT FROM 'deleted')";

    private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);
    private static final String LACKS_HISTORY =
            "resync IS NULL AND active AND coverage < (SELECT max(wanted_since) FROM collections)";

    /** The last time that events may have been lost. */
    public record Gap(String cause, Instant time) {}

    private Upkeep() {}

    public static void setBackfill(Sql sql, String mode) {
        sql.update("UPDATE upkeep SET backfill = ?", mode);
    }

    public static String backfill(Sql sql) {
        return sql.list("SELECT backfill FROM upkeep", row -> row.getString(1)).get(0);
    }

    /** Begins the audit of every tracked account again, and the listings, which may now have new ones. */
    public static void noteGap(Sql sql, String cause) {
        LOG.warn("Events may have been lost: {}. Every tracked account is checked with its PDS.", cause);
        sql.update("UPDATE upkeep SET gap = ?, gap_at = clock_timestamp(), audit_after = ''", cause);
        Listings.restart(sql, false);
    }

    public static Optional<Gap> lastGap(Sql sql) {
        return sql.first(
                "SELECT gap, gap_at FROM upkeep WHERE gap IS NOT NULL",
                row -> new Gap(row.getString(1), Datetimes.ofMicros(Sql.micros(row, 2))));
    }

    /** Where the audit after a gap stands; empty if none is owed. */
    public static Optional<String> auditPosition(Sql sql) {
        return sql.first("SELECT audit_after FROM upkeep WHERE audit_after IS NOT NULL", row -> row.getString(1));
    }

    /** Moves it on, or ends it with null, unless a newer gap has begun it again. */
    public static void moveAudit(Sql sql, Gap gap, @Nullable Did last) {
        sql.update(
                "UPDATE upkeep SET audit_after = ?::text WHERE gap_at = ?",
                last == null ? null : last.value(),
                gap.time());
    }

    /** The accounts that an audit looks at, in order. */
    public static List<Did> auditedAfter(Sql sql, String after, int limit) {
        return sql.list(
                "SELECT did FROM accounts WHERE did > ? AND " + IS_AUDITED + " ORDER BY did LIMIT ?",
                row -> new Did(row.getString(1)),
                after,
                limit);
    }

    public static List<Did> auditedSample(Sql sql, int size) {
        return sql.list(
                "SELECT did FROM accounts WHERE " + IS_AUDITED + " ORDER BY random() LIMIT ?",
                row -> new Did(row.getString(1)),
                size);
    }

    public static long countAudited(Sql sql) {
        return sql.list("SELECT count(*) FROM accounts WHERE " + IS_AUDITED, row -> row.getLong(1))
                .get(0);
    }

    /** The next accounts of the slow audit, which starts over at the end. */
    public static List<Did> nextOnPatrol(Sql sql, int count) {
        List<Did> next = auditedAfter(
                sql,
                sql.list("SELECT patrol_after FROM upkeep", row -> row.getString(1))
                        .get(0),
                count);
        sql.update(
                "UPDATE upkeep SET patrol_after = ?",
                next.isEmpty() ? "" : next.get(next.size() - 1).value());
        return next;
    }

    /** Active accounts that have no mark, and whose history the log lacks for some collection. */
    public static List<Did> lackingHistory(Sql sql, int limit) {
        return sql.list(
                "SELECT did FROM accounts WHERE " + LACKS_HISTORY + " LIMIT ?",
                row -> new Did(row.getString(1)),
                limit);
    }

    /** Whether there are accounts that have yet to be marked. */
    public static boolean isOwed(Sql sql) {
        return auditPosition(sql).isPresent()
                || (!backfill(sql).equals("off") && !lackingHistory(sql, 1).isEmpty());
    }
}

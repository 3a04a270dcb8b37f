package dev.weir.indexer.tables;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A generation's table of the commits that it has of each account: all up to {@code whole}, and those from
 * {@code earliest} to {@code latest}. A head follows its commit's records in the log, so it vouches for them however the
 * log is cut into batches. The head of a resync comes before its records, and vouches for nothing until its mark goes.
 */
final class Revisions {
    /**
     * What one head vouches for, besides its own commit.
     *
     * @param whole the revision up to which nothing is missing; empty if there is none
     * @param unbrokenSince the run that is stored goes on if it reaches this; null if a commit may be missing
     */
    private record Reach(
            Did did, Tid latest, String whole, @Nullable String unbrokenSince) {
        static Optional<Reach> of(Did did, @Nullable Head head) {
            if (head == null || head.repo() == null) {
                return Optional.empty();
            }
            Tid rev = head.repo().rev();
            Head.Resync mark = head.resync();
            if (mark == null || mark == Head.Resync.AUDIT) {
                return Optional.of(new Reach(did, rev, rev.value(), null));
            }
            String since = mark == Head.Resync.HISTORY ? Objects.toString(head.fetched(), "") : null;
            return rev.equals(head.fetched()) ? Optional.empty() : Optional.of(new Reach(did, rev, "", since));
        }

        Reach then(Reach later) {
            return later.whole.isEmpty() ? new Reach(did, later.latest, whole, later.unbrokenSince) : later;
        }
    }

    private final String table;

    Revisions(String schema) {
        table = Layout.quote(schema, Layout.REVISIONS);
    }

    void create(Sql sql) {
        sql.execute("""
                CREATE TABLE %s (
                    _author  text COLLATE "C" PRIMARY KEY,
                    whole    text COLLATE "C" NOT NULL,
                    earliest text COLLATE "C" NOT NULL,
                    latest   text COLLATE "C" NOT NULL) WITH (fillfactor = 70)""".formatted(table));
    }

    /** One statement for a batch, which updates each account's row in place. */
    void store(Sql sql, Batch batch) {
        Map<Did, Reach> byAccount = new HashMap<>();
        for (LogEntry entry : batch.entries()) {
            if (entry instanceof LogEntry.HeadEntry head) {
                Reach.of(head.did(), head.head()).ifPresent(reach -> byAccount.merge(head.did(), reach, Reach::then));
            }
        }
        Collection<Reach> reaches = byAccount.values();
        if (!reaches.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO %1$s AS r
                    SELECT h.did, h.whole, coalesce(
                        (SELECT earliest FROM %1$s WHERE h.since IS NOT NULL AND _author = h.did AND latest >= h.since),
                        h.latest), h.latest
                    FROM unnest(?::text[], ?::text[], ?::text[], ?::text[]) h(did, whole, latest, since)
                    ON CONFLICT (_author) DO UPDATE
                    SET whole = greatest(r.whole, excluded.whole), earliest = excluded.earliest, latest = excluded.latest""".formatted(table),
                    Sql.texts(reaches, Reach::did),
                    Sql.texts(reaches, Reach::whole),
                    Sql.texts(reaches, Reach::latest),
                    Sql.texts(reaches, Reach::unbrokenSince));
        }
    }
}

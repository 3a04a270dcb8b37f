package dev.weir.ingest.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.rules.AccountState;
import dev.weir.ingest.rules.Differences;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.postgres.CopyRows;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The SQL of the tables {@code accounts} and {@code records}. */
final class LedgerTables {
    private LedgerTables() {}

    static void apply(Sql sql, Batch batch) {
        Map<Did, LogEntry.HeadEntry> heads = batch.latest(LogEntry.HeadEntry.class, LogEntry::did);
        Map<Did, LogEntry.StatusEntry> statuses = batch.latest(LogEntry.StatusEntry.class, LogEntry::did);
        Map<Did, Long> growth = storeRecords(
                sql,
                batch.latest(LogEntry.RecordEntry.class, LogEntry.RecordEntry::uri)
                        .values());
        storeHeads(
                sql,
                heads.values().stream().filter(entry -> entry.head() != null).toList(),
                growth);
        storeCounts(
                sql,
                growth.entrySet().stream()
                        .filter(grown -> grown.getValue() != 0 && !heads.containsKey(grown.getKey()))
                        .toList());
        forget(
                sql,
                heads.values().stream()
                        .filter(entry -> entry.head() == null)
                        .map(LogEntry::did)
                        .toList());
        storeStatuses(sql, statuses.values());
        if (!heads.isEmpty() || !statuses.isEmpty()) {
            FetchQueue.update(
                    sql,
                    Stream.concat(heads.keySet().stream(), statuses.keySet().stream())
                            .toList());
        }
        storeHandles(
                sql, batch.latest(LogEntry.HandleEntry.class, LogEntry::did).values());
        StoredTakedowns takedowns = new StoredTakedowns(sql);
        takedowns.storeHosts(
                batch.latest(LogEntry.HostEntry.class, LogEntry::did).values());
        takedowns.store(batch.latest(LogEntry.TakedownEntry.class, LogEntry.TakedownEntry::target)
                .values());
        new StoredLabels(sql)
                .store(batch.latest(
                                LogEntry.LabelEntry.class,
                                entry -> entry.label().key())
                        .values());
    }

    /** Keeps only the names of the accounts. Those that the log no longer knows stay marked, and so are fetched. */
    static void reset(Sql sql) {
        sql.update("DELETE FROM records");
        new StoredLabels(sql).reset();
        new StoredTakedowns(sql).reset();
        sql.update("""
                UPDATE accounts SET rev = NULL, data = NULL, numbering = 0, seq = 0, coverage = 0, fetched = NULL, records = 0,
                  resync = 'unverified', active = true, status = NULL, handle = NULL, handle_verified_ms = 0,
                  handle_state = 'pending', handle_due_at = now() + interval '30 seconds',
                  fetch_reason = 'unverified', fetch_due_at = now(), fetch_host = '', host = NULL, host_taken_down = false""");
    }

    private static void forget(Sql sql, List<Did> accounts) {
        if (!accounts.isEmpty()) {
            sql.update("DELETE FROM accounts WHERE did = ANY (?::text[])", Sql.texts(accounts));
        }
    }

    private static void storeHeads(Sql sql, Collection<LogEntry.HeadEntry> heads, Map<Did, Long> growth) {
        if (heads.isEmpty()) {
            return;
        }
        Function<LogEntry.HeadEntry, Head> head = entry -> requireNonNull(entry.head());
        Function<LogEntry.HeadEntry, Optional<Head.Repo>> repo =
                entry -> Optional.ofNullable(head.apply(entry).repo());
        sql.update(
                """
                INSERT INTO accounts (did, rev, data, numbering, seq, coverage, fetched, records, resync)
                SELECT * FROM unnest(
                  ?::text[], ?::text[], ?::bytea[], ?::bigint[], ?::bigint[], ?::bigint[], ?::text[], ?::bigint[],
                  ?::text[])
                ON CONFLICT (did) DO UPDATE SET rev = excluded.rev, data = excluded.data, numbering = excluded.numbering,
                    seq = excluded.seq, resync = excluded.resync,
                  coverage = excluded.coverage, fetched = excluded.fetched, records = accounts.records + excluded.records""",
                Sql.texts(heads, LogEntry::did),
                Sql.texts(heads, entry -> repo.apply(entry).map(Head.Repo::rev).orElse(null)),
                Sql.bytes(
                        heads,
                        entry -> repo.apply(entry)
                                .map(found -> found.data().binary())
                                .orElse(null)),
                Sql.longs(heads, entry -> head.apply(entry).numbering()),
                Sql.longs(heads, entry -> head.apply(entry).seq()),
                Sql.longs(heads, entry -> head.apply(entry).coverage()),
                Sql.texts(heads, entry -> head.apply(entry).fetched()),
                Sql.longs(heads, entry -> growth.getOrDefault(entry.did(), 0L)),
                Sql.texts(
                        heads,
                        entry -> Optional.ofNullable(head.apply(entry).resync())
                                .map(Head.Resync::label)
                                .orElse(null)));
    }

    /** For records that came without their head, as those of a resync do. */
    private static void storeCounts(Sql sql, List<Map.Entry<Did, Long>> growth) {
        if (!growth.isEmpty()) {
            sql.update("""
                    INSERT INTO accounts (did, records) SELECT * FROM unnest(?::text[], ?::bigint[])
                    ON CONFLICT (did) DO UPDATE SET records = accounts.records + excluded.records""", Sql.texts(growth, Map.Entry::getKey), Sql.longs(growth, Map.Entry::getValue));
        }
    }

    private static void storeStatuses(Sql sql, Collection<LogEntry.StatusEntry> statuses) {
        if (!statuses.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO accounts (did, active, status) SELECT * FROM unnest(?::text[], ?::boolean[], ?::text[])
                    ON CONFLICT (did) DO UPDATE SET active = excluded.active, status = excluded.status""",
                    Sql.texts(statuses, LogEntry::did),
                    Sql.booleans(statuses, entry -> entry.status().active()),
                    Sql.texts(statuses, entry -> entry.status().reason()));
        }
    }

    private static void storeHandles(Sql sql, Collection<LogEntry.HandleEntry> handles) {
        if (!handles.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO accounts (did, handle, handle_verified_ms, handle_state, handle_due_at)
                    SELECT did, handle, verified, state, now() + make_interval(secs => wait)
                    FROM unnest(?::text[], ?::text[], ?::bigint[], ?::text[], ?::bigint[]) h(did, handle, verified, state, wait)
                    ON CONFLICT (did) DO UPDATE SET handle = excluded.handle, handle_verified_ms = excluded.handle_verified_ms,
                        handle_state = excluded.handle_state, handle_due_at = excluded.handle_due_at, handle_attempts = 0""",
                    Sql.texts(handles, LogEntry::did),
                    Sql.texts(handles, entry -> entry.check().handle()),
                    Sql.longs(handles, entry -> entry.check().verifiedMillis()),
                    Sql.texts(handles, entry -> entry.check().state().label()),
                    Sql.longs(
                            handles,
                            entry -> HandleSchedule.firstWait(entry.check().state())
                                    .toSeconds()));
        }
    }

    /** Only a tombstone tells a stub that is gone from one that has yet to come, or from a ledger that is being rebuilt. */
    private static void noteDeletedStubs(Sql sql, Collection<LogEntry.RecordEntry> records) {
        List<LogEntry.RecordEntry> deleted =
                records.stream().filter(record -> record.block() == null).toList();
        if (!deleted.isEmpty()) {
            sql.update(
                    "INSERT INTO deleted_stubs (uri) SELECT uri FROM private_records WHERE uri = ANY (?)",
                    Sql.texts(deleted, LogEntry.RecordEntry::uri));
        }
    }

    /** Returns by how many each account's records have grown. */
    private static Map<Did, Long> storeRecords(Sql sql, Collection<LogEntry.RecordEntry> records) {
        Map<Did, Long> growth = new HashMap<>();
        if (records.isEmpty()) {
            return growth;
        }
        sql.list(
                        "DELETE FROM records WHERE uri = ANY (?) RETURNING split_part(uri, '/', 3)",
                        row -> new Did(row.getString(1)),
                        Sql.texts(records, LogEntry.RecordEntry::uri))
                .forEach(did -> growth.merge(did, -1L, Long::sum));
        noteDeletedStubs(sql, records);
        CopyRows rows = new CopyRows();
        for (LogEntry.RecordEntry record : records) {
            Bytes block = record.block();
            if (block != null) {
                growth.merge(record.did(), 1L, Long::sum);
                rows.row(3)
                        .text(record.uri().toString())
                        .bytes(Cid.ofBlock(block).binary())
                        .text(record.rev().value());
            }
        }
        sql.copy("records (uri, cid, rev)", rows);
        return growth;
    }

    static Holdings holdings(Sql sql, Did did, Collection<RecordUri> asked) {
        return sql.list(
                        """
                SELECT coalesce((SELECT records FROM accounts WHERE did = ?), 0),
                  array(SELECT uri FROM records WHERE uri = ANY (?))""",
                        row -> new Holdings(
                                row.getLong(1),
                                Stream.of((String[]) row.getArray(2).getArray())
                                        .map(RecordUri::parse)
                                        .collect(toSet())),
                        did.value(),
                        Sql.texts(asked))
                .get(0);
    }

    static List<Differences.Stored> records(Sql sql, Did did, String afterPath, int limit) {
        String prefix = "at://" + did + "/";
        return sql.list(
                "SELECT uri, cid FROM records WHERE uri > ? AND uri < ? ORDER BY uri LIMIT ?",
                row -> new Differences.Stored(
                        row.getString(1).substring(prefix.length()), Cid.decode(Bytes.wrap(row.getBytes(2)))),
                prefix + afterPath,
                "at://" + did + "0",
                limit);
    }

    static Ledger.Account load(Sql sql, Did did) {
        return sql.first(
                        "SELECT * FROM accounts WHERE did = ?",
                        row -> new Ledger.Account(
                                read(did, row), row.getLong("records"), StoredTakedowns.hostOf(did, row)),
                        did.value())
                .orElse(Ledger.Account.untracked(did));
    }

    static AccountState read(Did did, ResultSet row) throws SQLException {
        String rev = row.getString("rev");
        String resync = row.getString("resync");
        String handle = row.getString("handle");
        return new AccountState(
                did,
                new Head(
                        rev == null ? null : new Head.Repo(new Tid(rev), Cid.decode(Bytes.wrap(row.getBytes("data")))),
                        row.getLong("numbering"),
                        row.getLong("seq"),
                        resync == null ? null : Head.Resync.ofLabel(resync),
                        row.getLong("coverage"),
                        Optional.ofNullable(row.getString("fetched"))
                                .map(Tid::new)
                                .orElse(null)),
                new AccountStatus(row.getBoolean("active"), row.getString("status")),
                new HandleCheck(
                        handle == null ? null : new Handle(handle),
                        row.getLong("handle_verified_ms"),
                        HandleCheck.State.ofLabel(row.getString("handle_state"))));
    }
}

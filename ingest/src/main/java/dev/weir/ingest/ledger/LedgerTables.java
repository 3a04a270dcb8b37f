package dev.weir.ingest.ledger;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Tid;
import dev.weir.ingest.rules.AccountState;
import dev.weir.storage.log.Batch;
import dev.weir.storage.log.HandleCheck;
import dev.weir.storage.log.Head;
import dev.weir.storage.log.LogEntry;
import dev.weir.storage.postgres.CopyRows;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;

/** The SQL of the tables {@code accounts} and {@code records}. */
final class LedgerTables {
    private LedgerTables() {}

    static void apply(Sql sql, Batch batch) {
        storeHeads(sql, batch.latest(LogEntry.HeadEntry.class, LogEntry::did).values());
        storeStatuses(
                sql, batch.latest(LogEntry.StatusEntry.class, LogEntry::did).values());
        storeHandles(
                sql, batch.latest(LogEntry.HandleEntry.class, LogEntry::did).values());
        storeRecords(
                sql,
                batch.latest(LogEntry.RecordEntry.class, LogEntry.RecordEntry::uri)
                        .values());
    }

    private static void storeHeads(Sql sql, Collection<LogEntry.HeadEntry> heads) {
        if (heads.isEmpty()) {
            return;
        }
        Function<LogEntry.HeadEntry, Optional<Head.Repo>> repo =
                entry -> Optional.ofNullable(entry.head().repo());
        sql.update(
                """
                INSERT INTO accounts (did, rev, data, numbering, seq, resync)
                SELECT * FROM unnest(?::text[], ?::text[], ?::bytea[], ?::bigint[], ?::bigint[], ?::text[])
                ON CONFLICT (did) DO UPDATE SET rev = excluded.rev, data = excluded.data, numbering = excluded.numbering,
                    seq = excluded.seq, resync = excluded.resync""",
                Sql.texts(heads, LogEntry::did),
                Sql.texts(heads, entry -> repo.apply(entry).map(Head.Repo::rev).orElse(null)),
                Sql.bytes(
                        heads,
                        entry -> repo.apply(entry)
                                .map(found -> found.data().binary())
                                .orElse(null)),
                Sql.longs(heads, entry -> entry.head().numbering()),
                Sql.longs(heads, entry -> entry.head().seq()),
                Sql.texts(
                        heads,
                        entry -> Optional.ofNullable(entry.head().resync())
                                .map(Head.Resync::label)
                                .orElse(null)));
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

    private static void storeRecords(Sql sql, Collection<LogEntry.RecordEntry> records) {
        if (records.isEmpty()) {
            return;
        }
        sql.update("DELETE FROM records WHERE uri = ANY (?)", Sql.texts(records, LogEntry.RecordEntry::uri));
        CopyRows rows = new CopyRows();
        for (LogEntry.RecordEntry record : records) {
            Bytes block = record.block();
            if (block != null) {
                rows.row(3)
                        .text(record.uri().toString())
                        .bytes(Cid.ofBlock(block).binary())
                        .text(record.rev().value());
            }
        }
        sql.copy("records (uri, cid, rev)", rows);
    }

    static AccountState load(Sql sql, Did did) {
        return sql.first("SELECT * FROM accounts WHERE did = ?", row -> read(did, row), did.value())
                .orElse(AccountState.untracked(did));
    }

    private static AccountState read(Did did, ResultSet row) throws SQLException {
        String rev = row.getString("rev");
        String resync = row.getString("resync");
        String handle = row.getString("handle");
        return new AccountState(
                did,
                new Head(
                        rev == null ? null : new Head.Repo(new Tid(rev), Cid.decode(Bytes.wrap(row.getBytes("data")))),
                        row.getLong("numbering"),
                        row.getLong("seq"),
                        resync == null ? null : Head.Resync.ofLabel(resync)),
                new AccountStatus(row.getBoolean("active"), row.getString("status")),
                new HandleCheck(
                        handle == null ? null : new Handle(handle),
                        row.getLong("handle_verified_ms"),
                        HandleCheck.State.ofLabel(row.getString("handle_state"))));
    }
}

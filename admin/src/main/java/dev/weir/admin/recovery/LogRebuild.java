package dev.weir.admin.recovery;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.StoredLabels;
import dev.weir.ingest.ledger.StoredTakedowns;
import dev.weir.ingest.ledger.StreamPosition;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.ingest.rules.AccountState;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogFiller;
import dev.weir.storage.log.LogReplacement;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Writes a new log from the database: the accounts, labels and takedowns from the ledger, and the records from the apps' tables and quarantines,
 * which hold them as signed and with the time that they entered the old log. The ledger and each app had read that log up
 * to different places, so an account on which they disagree is marked for a resync.
 */
public final class LogRebuild {
    private final Sql sql;
    private final LogFiller filler;
    private final List<String> schemas;
    private final Wanted wanted;
    private final Set<Did> doubted = new HashSet<>();
    private long accounts;
    private long records;
    private long missing;

    /**
     * What the new log holds.
     *
     * @param missing records that the ledger names, and no table has in that version
     * @param marked accounts that are to be fetched again
     */
    public record Result(long accounts, long records, long missing, long marked, long cursor) {}

    private LogRebuild(Sql sql, Prefix prefix, LogFiller filler) {
        this.sql = sql;
        this.filler = filler;
        Catalog catalog = new Catalog(sql, prefix).locked(); // so that no table is replaced meanwhile
        schemas = catalog.current().stream().map(Generation::schema).toList();
        wanted = catalog.wanted();
    }

    /** It changes no table until the log is whole, so it can be stopped and run again. */
    public static Result run(KafkaAddress kafka, Database database, LongConsumer onProgress) {
        try (SessionLock ingest = database.lock("ingest")) {
            if (!ingest.tryAcquire()) {
                throw new StorageException(
                        "A Weir is still running on this database. Nothing was changed. Stop all of its processes first.");
            }
            database.run(sql -> new Catalog(sql, database.prefix()).current());
            try (Log log = LogReplacement.begin(kafka, database);
                    LogFiller filler = new LogFiller(log, onProgress)) {
                return database.call(sql -> new LogRebuild(sql, database.prefix(), filler).write());
            }
        }
    }

    private Result write() {
        sql.execute("SET LOCAL enable_seqscan = on; SET LOCAL enable_hashjoin = on; SET LOCAL enable_mergejoin = on");
        writeRecords();
        writeAccounts();
        new StoredLabels(sql).forEach(filler::add);
        new StoredTakedowns(sql).forEach(filler::add);
        filler.flush();
        LogReplacement.end(sql);
        Upkeep.noteGap(sql, "the log was lost, and rebuilt from the database");
        return new Result(
                accounts,
                records,
                missing,
                doubted.size(),
                StreamPosition.storedCursor(sql).orElse(0));
    }

    /** Of several versions of a record, the one that came last wins. */
    private void writeRecords() {
        List<String> sources = new ArrayList<>(
                List.of(
                        "SELECT NULL::text COLLATE \"C\" AS _uri, NULL::timestamptz AS _indexed_at, NULL::bytea AS _record WHERE false"));
        sources.addAll(sql.list("""
                SELECT format('SELECT _uri, _indexed_at, _record FROM %I.%I', nspname, relname)
                FROM pg_namespace n JOIN pg_class c ON relnamespace = n.oid JOIN pg_attribute ON attrelid = c.oid
                WHERE nspname = ANY (?::text[]) AND relkind = 'r' AND attname = '_record'""", row -> row.getString(1), Sql.texts(schemas)));
        sql.forEach("""
                SELECT coalesce(_uri, uri), _record, _indexed_at, cid, rev
                FROM (SELECT DISTINCT ON (_uri) * FROM (%s) held ORDER BY _uri, _indexed_at DESC) newest
                FULL JOIN records ON uri = _uri""".formatted(String.join(" UNION ALL ", sources)), this::writeRecord);
    }

    private void writeRecord(ResultSet row) throws SQLException {
        RecordUri uri = RecordUri.parse(row.getString(1));
        Bytes block = Optional.ofNullable(row.getBytes(2)).map(Bytes::wrap).orElse(null);
        byte[] cid = row.getBytes(4);
        boolean isAgreed =
                block != null && cid != null && Cid.ofBlock(block).binary().equals(Bytes.wrap(cid));
        if (!isAgreed && wanted.contains(uri.collection())) {
            doubted.add(uri.did());
            missing += cid == null ? 0 : 1;
        }
        if (block != null) {
            Instant entered = Datetimes.ofMicros(Sql.micros(row, 3));
            Tid rev = isAgreed ? new Tid(row.getString(5)) : Tid.at(entered);
            filler.add(new LogEntry.RecordEntry(uri, rev, entered.toEpochMilli(), block));
            records++;
        }
    }

    /** An account stays hidden if any app had hidden it, until the audit learns better. */
    private void writeAccounts() {
        Map<Did, AccountStatus> hidden = new HashMap<>();
        for (String schema : schemas) {
            sql.forEach(
                    "SELECT _author, status FROM %s WHERE NOT active AND NOT EXISTS (SELECT FROM accounts WHERE did = _author AND NOT active)"
                            .formatted(Layout.quote(schema, Layout.ACCOUNTS)),
                    row -> hidden.put(new Did(row.getString(1)), new AccountStatus(false, row.getString(2))));
        }
        doubted.addAll(hidden.keySet());
        Set<Did> unknown = new HashSet<>(doubted);
        Ledger.forEach(sql, account -> {
            unknown.remove(account.did());
            writeAccount(account, hidden.getOrDefault(account.did(), account.status()));
        });
        unknown.forEach(
                did -> writeAccount(AccountState.untracked(did), hidden.getOrDefault(did, AccountStatus.ACTIVE)));
    }

    private void writeAccount(AccountState account, AccountStatus status) {
        Head head = requireNonNullElse(account.head(), Head.UNKNOWN);
        if (doubted.contains(account.did())) {
            head = head.marked(status.equals(AccountStatus.DELETED) ? Head.Resync.DELETED : Head.Resync.UNVERIFIED);
        }
        filler.add(new LogEntry.HeadEntry(account.did(), head));
        filler.add(new LogEntry.HandleEntry(account.did(), account.handle()));
        if (!status.active()) {
            filler.add(new LogEntry.StatusEntry(account.did(), status));
        }
        accounts++;
    }
}

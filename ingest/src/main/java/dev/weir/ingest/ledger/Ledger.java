package dev.weir.ingest.ledger;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.rules.AccountState;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogReader;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.List;

/**
 * A reader of the log that keeps each account's state, and each record's CID, where ingest can look them up. The log
 * stays the truth: the ledger is only ever behind it, never beside it.
 */
public final class Ledger {
    private static final String READER = "ledger";

    /** Nothing waits for the ledger once it has started, and a long batch holds each busy account's head only once. */
    private static final Duration LINGER = Duration.ofMillis(500);

    private final Database database;
    private final Log log;
    private volatile List<Long> applied = List.of();
    private volatile boolean isAwaited = true;

    public Ledger(Database database, Log log) {
        this.database = database;
        this.log = log;
    }

    public void follow(StopSignal stop) {
        try (LogReader reader = log.reader(READER, database)) {
            while (!stop.isRaised()) {
                applied = reader.offsets();
                reader.read(isAwaited ? Duration.ofMillis(20) : LINGER)
                        .ifPresent(batch -> database.run(sql -> {
                            batch.claim(sql);
                            LedgerTables.apply(sql, batch);
                        }));
            }
        }
    }

    /** Until this has once said yes, the ledger hurries. */
    public boolean hasReached(List<Long> ends) {
        isAwaited = applied.isEmpty() || ReaderOffsets.lag(applied, ends) > 0;
        return !isAwaited;
    }

    /** Whether everything before {@code offset}, in the account's partition, is in the ledger. */
    public boolean hasReached(Did did, long offset) {
        return applied.get(log.partitionOf(did)) >= offset;
    }

    public AccountState load(Did did) {
        return database.call(sql -> LedgerTables.load(sql, did));
    }

    public TrackedAccounts trackedAccounts() {
        TrackedAccounts tracked = new TrackedAccounts();
        database.run(sql -> sql.forEach("SELECT did FROM accounts", row -> tracked.add(row.getString(1))));
        return tracked;
    }

    public static long countMarkedForResync(Sql sql) {
        return sql.list("SELECT count(*) FROM accounts WHERE resync IS NOT NULL", row -> row.getLong(1))
                .get(0);
    }
}

package dev.weir.ingest.ledger;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.ingest.rules.AccountState;
import dev.weir.ingest.rules.Differences;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Linger;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogReader;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A reader of the log that keeps each account's state, and each record's CID, where ingest can look them up. The log
 * stays the truth: the ledger is only ever behind it, never beside it.
 */
public final class Ledger implements Linger {
    private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);
    private static final String READER = "ledger";
    private static final int RECORDS_AT_ONCE = 5000;

    /** While nobody waits. A long batch holds each busy account's head only once. */
    private static final int LINGER_MILLIS = 1500;

    private static final Duration LONGEST_CATCHING_UP = Duration.ofMillis(2 * LINGER_MILLIS);

    private final Database database;
    private final Log log;

    /** By partition, the offset that somebody is waiting for. */
    private final AtomicLongArray awaited;

    private volatile List<Long> applied = List.of();

    /** Starts afresh if what it has can no longer be trusted, and then leaves an audit of every account owing. */
    public Ledger(Database database, Log log) {
        this.database = database;
        this.log = log;
        awaited = new AtomicLongArray(log.partitions());
        database.run(sql -> {
            if (ReaderOffsets.isStale(sql, READER)) {
                LOG.warn("The ledger is being rebuilt from the log");
                ReaderOffsets.forget(sql, READER);
                LedgerTables.reset(sql);
                Upkeep.noteGap(sql, "the log has lost entries, or was not read for a week");
            }
        });
    }

    public void follow(StopSignal stop) {
        try (LogReader reader = log.reader(READER, database)) {
            while (!stop.isRaised()) {
                applied = reader.offsets();
                reader.read(this)
                        .ifPresent(batch -> database.run(sql -> {
                            batch.claim(sql);
                            LedgerTables.apply(sql, batch);
                        }));
            }
        }
    }

    /** How far in the log its tables are. */
    public static List<Long> offsets(Sql sql) {
        return ReaderOffsets.offsets(sql, READER);
    }

    /**
     * Waits until it has all that the indexers have now, so that an answer from it is no older than one from a query.
     * It works from any process, and gives up soon: ingest may be absent, or far behind.
     */
    public static void awaitIndexers(Database database) {
        Collection<List<Long>> readers = database.call(ReaderOffsets::all).values();
        long deadline = System.nanoTime() + LONGEST_CATCHING_UP.toNanos();
        do {
            List<Long> own = database.call(Ledger::offsets);
            if (readers.stream().allMatch(reader -> ReaderOffsets.lag(own, reader) == 0)) {
                return;
            }
        } while (System.nanoTime() - deadline < 0 && new StopSignal().pause(Duration.ofMillis(25)));
    }

    @Override
    public long millisFor(List<LogEntry> arrived) {
        return LINGER_MILLIS;
    }

    /** Whether it lacks something that it has been told to hurry to. */
    @Override
    public boolean isAwaited() {
        List<Long> reached = applied;
        return reached.isEmpty()
                || IntStream.range(0, reached.size())
                        .anyMatch(partition -> reached.get(partition) < awaited.get(partition));
    }

    /** Waits until it has all that is in the log now, and runs {@code check} meanwhile. False if it is stopped first. */
    public boolean awaitEnd(StopSignal stop, Runnable check) {
        List<Long> ends = log.endOffsets();
        IntStream.range(0, ends.size())
                .forEach(partition -> awaited.accumulateAndGet(partition, ends.get(partition), Math::max));
        while (applied.isEmpty() || ReaderOffsets.lag(applied, ends) > 0) {
            check.run();
            if (!stop.pause(Duration.ofMillis(10))) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether it is there already. {@link Long#MAX_VALUE} stands for an offset that is not yet known. */
    public boolean hurryTo(Did did, long offset) {
        if (offset != Long.MAX_VALUE) {
            awaited.accumulateAndGet(log.partitionOf(did), offset, Math::max);
        }
        return hasReached(did, offset);
    }

    /** Whether everything before {@code offset}, in the account's partition, is in the ledger. */
    public boolean hasReached(Did did, long offset) {
        return applied.get(log.partitionOf(did)) >= offset;
    }

    public AccountState load(Did did) {
        return database.call(sql -> load(sql, did));
    }

    public static AccountState load(Sql sql, Did did) {
        return LedgerTables.load(sql, did).state();
    }

    /** An account's state, how many records the log has of it, and where it is hosted. */
    public record Account(AccountState state, long records, LogEntry.HostEntry host) {
        public static Account untracked(Did did) {
            return new Account(AccountState.untracked(did), 0, new LogEntry.HostEntry(did, null, false));
        }
    }

    public Account loadCounted(Did did) {
        return database.call(sql -> LedgerTables.load(sql, did));
    }

    public Holdings holdings(Did did, Collection<RecordUri> asked) {
        return database.call(sql -> LedgerTables.holdings(sql, did, asked));
    }

    /** A resync has left nothing out. */
    public void noteWhole(Did did) {
        database.run(sql -> Refusals.forgetFullness(sql, did));
    }

    /** Every tracked account. */
    public static void forEach(Sql sql, Consumer<AccountState> each) {
        sql.forEach(
                "SELECT * FROM accounts", row -> each.accept(LedgerTables.read(new Did(row.getString("did")), row)));
    }

    /** The DID itself, or the tracked account that was last verified to have the handle. */
    public static Optional<Did> identify(Sql sql, AtIdentifier account) {
        return account instanceof Did did
                ? Optional.of(did)
                : sql.first(
                        "SELECT did FROM accounts WHERE handle = ? ORDER BY handle_verified_ms DESC, did DESC",
                        row -> new Did(row.getString(1)),
                        account.value());
    }

    /** The same, once it has every handle that queries show. */
    public static Optional<Did> identifyAsShown(Database database, AtIdentifier account) {
        if (!(account instanceof Did)) {
            awaitIndexers(database);
        }
        return database.call(sql -> identify(sql, account));
    }

    public static boolean holds(Sql sql, RecordUri uri) {
        return cidOf(sql, uri).isPresent();
    }

    public static Optional<Cid> cidOf(Sql sql, RecordUri uri) {
        return sql.first(
                "SELECT cid FROM records WHERE uri = ?",
                row -> Cid.decode(Bytes.wrap(row.getBytes(1))),
                uri.toString());
    }

    /** The account's records in byte order, read a page at a time. */
    public Iterator<Differences.Stored> records(Did did) {
        Function<String, List<Differences.Stored>> page =
                after -> database.call(sql -> LedgerTables.records(sql, did, after, RECORDS_AT_ONCE));
        return Stream.iterate(
                        page.apply(""),
                        rows -> !rows.isEmpty(),
                        rows -> rows.size() < RECORDS_AT_ONCE
                                ? List.of()
                                : page.apply(rows.get(rows.size() - 1).path()))
                .flatMap(List::stream)
                .iterator();
    }

    public TrackedAccounts trackedAccounts() {
        TrackedAccounts tracked = new TrackedAccounts();
        database.run(sql -> sql.forEach("SELECT did FROM accounts", row -> tracked.add(row.getString(1))));
        return tracked;
    }
}

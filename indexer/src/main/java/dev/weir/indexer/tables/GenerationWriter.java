package dev.weir.indexer.tables;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Applies batches of the log to one generation. The outcome depends only on the last entry of each key, so it is the
 * same however the log is cut into batches, and whatever compaction has removed.
 */
public final class GenerationWriter {
    /** About a tenth of a second of work. */
    public static final int SLICE_ROWS = 500;

    /**
     * How many records a batch stored, set aside, left out by a {@code keep}, and deleted.
     *
     * @param mayOwe whether a large account may still be unfinished. The next batch should then come without waiting
     */
    public record Outcome(int indexed, int quarantined, int skipped, int deleted, boolean mayOwe) {}

    private final String schema;
    private final AppPlan plan;
    private final Accounts accounts;
    private final Moderation moderation;
    private final LargeAccounts largeAccounts;
    private final Quarantine quarantine;
    private final List<RecordTable> tables;
    private final Set<Nsid> collections;

    public GenerationWriter(String schema, AppPlan plan, ToIntFunction<Did> partitions, int sliceRows) {
        this.schema = schema;
        this.plan = plan;
        accounts = new Accounts(schema);
        quarantine = new Quarantine(schema);
        tables = plan.tables().stream()
                .sorted(Comparator.comparing(Table::name))
                .map(table -> new RecordTable(schema, table))
                .toList();
        collections = plan.collectionsKept();
        moderation = new Moderation(schema, plan, collections);
        largeAccounts = new LargeAccounts(tables, partitions, sliceRows);
    }

    /**
     * Offsets, rows, counters and the journal share the transaction: after a crash, all are there or none is.
     *
     * @param recorder null if nobody can be following these tables
     */
    public Outcome apply(Sql sql, Batch batch, @Nullable ChangeRecorder recorder) {
        batch.claim(sql);
        if (batch.moves().stream().noneMatch(Batch.Move::reachesEnd)) {
            // More is waiting, and the batch that reaches the end syncs them all. One that a crash undoes is applied
            // again.
            sql.execute("SET LOCAL synchronous_commit = off");
        }

        Map<RecordUri, LogEntry.RecordEntry> records =
                batch.latest(LogEntry.RecordEntry.class, LogEntry.RecordEntry::uri);
        records.keySet().removeIf(uri -> !collections.contains(uri.collection()));

        Moderation.Affected changed = moderation.store(sql, batch);
        Set<Did> small = largeAccounts.putOff(sql, batch, changed.accounts());
        Optional<LargeAccounts.Slice> slice = largeAccounts.takeSlice(sql, batch);
        Set<RecordUri> single = new HashSet<>(changed.records());
        slice.ifPresent(taken -> tables.forEach(table -> single.addAll(table.urisIn(sql, taken))));
        Moderation.Affected affected = new Moderation.Affected(small, single);
        Map<Did, LogEntry.HandleEntry> handles = batch.latest(LogEntry.HandleEntry.class, LogEntry::did);
        accounts.storeHandles(sql, handles.values());
        Standings standings = moderation.standingsOf(sql, records.keySet());

        List<Quarantine.Rejected> rejected = new ArrayList<>();
        Counters counters = new Counters(schema);
        Vocabulary vocabulary = new Vocabulary(schema);
        Map<Nsid, List<LogEntry.RecordEntry>> byCollection = records.values().stream()
                .collect(Collectors.groupingBy(entry -> entry.uri().collection()));
        int indexed = 0;
        long offered = 0;
        for (RecordTable table : tables) {
            List<LogEntry.RecordEntry> entries =
                    byCollection.getOrDefault(table.plan().collection(), List.of());
            List<NewRow> rows = validRows(table, entries, standings, rejected::add);
            CounterChanges changes = new CounterChanges(table.plan(), counters, recorder);
            table.restand(sql, affected, moderation, changes, vocabulary);
            table.replace(sql, entries.stream().map(LogEntry.RecordEntry::uri).toList(), rows, changes, vocabulary);
            offered += entries.stream().filter(entry -> entry.block() != null).count();
            indexed += rows.size();
        }
        quarantine.replace(sql, records.keySet(), rejected);
        if (plan.extras().hasNames()) {
            new AccountNames(schema, plan).refresh(sql, handles.keySet(), records.keySet(), affected, vocabulary);
        }
        new Revisions(schema).store(sql, batch);
        if (recorder != null) {
            recorder.finish();
        }
        // Last, to hold the shared rows for the shortest time.
        vocabulary.store(sql);
        counters.store(sql);

        long deleted =
                records.values().stream().filter(entry -> entry.block() == null).count();
        return new Outcome(
                indexed, rejected.size(), (int) offered - indexed - rejected.size(), (int) deleted, slice.isPresent());
    }

    private List<NewRow> validRows(
            RecordTable table,
            List<LogEntry.RecordEntry> entries,
            Standings standings,
            Consumer<Quarantine.Rejected> reject) {
        List<NewRow> rows = new ArrayList<>(entries.size());
        for (LogEntry.RecordEntry entry : entries) {
            Bytes block = entry.block();
            if (block == null) {
                continue;
            }
            long enteredMicros = TimeUnit.MILLISECONDS.toMicros(entry.enteredMillis());
            Violation violation;
            try {
                MapValue record = DataModel.decodeRecord(block);
                Facts facts = table.plan().factsOf(entry.uri(), record, enteredMicros);
                if (!table.plan().keeps(facts)) {
                    continue;
                }
                violation = table.plan().check(plan.lexicons(), entry.uri().rkey(), record);
                if (violation == null) {
                    rows.add(new NewRow(table.newRow(facts, standings.of(facts, block)), block, enteredMicros));
                    continue;
                }
            } catch (DataException e) {
                violation = Violation.of(Supervisor.describe(e));
            }
            reject.accept(new Quarantine.Rejected(table.plan(), entry.uri(), block, enteredMicros, violation));
        }
        return rows;
    }
}

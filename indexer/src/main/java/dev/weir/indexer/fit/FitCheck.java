package dev.weir.indexer.fit;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.indexer.tables.BuiltApp;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.Database;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tries stored records against a plan that has not been installed. It changes nothing, and holds no long transaction. */
public final class FitCheck {
    private static final int PAGE_ROWS = 2000;
    private static final int PAGE_BYTES = 4 * 1024 * 1024;

    /** Recursive schemas have endless places. Further groups are counted as one. */
    private static final int MAX_GROUPS = 1000;

    private record Source(BuiltApp app, Table table) {}

    private record Stored(RecordUri uri, Bytes block) {}

    private final Database database;
    private final AppPlan plan;
    private final StopSignal stop;
    private final BiConsumer<Long, Long> progress;

    /** {@code progress} is told how many records of a table have been tried, and how many it has. */
    public FitCheck(Database database, AppPlan plan, StopSignal stop, BiConsumer<Long, Long> progress) {
        this.database = database;
        this.plan = plan;
        this.stop = stop;
        this.progress = progress;
    }

    /**
     * The fit of each table whose rules differ from those that its collection is stored by.
     *
     * @param holders where to look for a collection's records. The first that has them counts
     */
    public List<Fit> measure(List<BuiltApp> holders) {
        return plan.tables().stream()
                .flatMap(table -> sourceOf(table, holders)
                        .filter(source ->
                                !rules(source.app().plan(), source.table()).equals(rules(plan, table)))
                        .map(source -> measure(table, source))
                        .stream())
                .toList();
    }

    private static Optional<Source> sourceOf(Table table, List<BuiltApp> holders) {
        return holders.stream()
                .flatMap(app -> app.plan().tables().stream()
                        .filter(old -> old.collection().equals(table.collection()))
                        .sorted(Comparator.comparing(old -> !old.name().equals(table.name())))
                        .map(old -> new Source(app, old)))
                .findFirst();
    }

    private static List<Object> rules(AppPlan plan, Table table) {
        return List.of(
                table.relaxed(),
                table.verifies(),
                plan.lexicons().reachableFrom(table.collection()).stream()
                        .map(Lexicon::structure)
                        .toList());
    }

    private Fit measure(Table table, Source source) {
        String rows = source.app().table(source.table().sqlName());
        long total = database.call(sql -> sql.list("SELECT count(*) FROM " + rows, row -> row.getLong(1)))
                .get(0);
        Map<List<String>, Failure> groups = new HashMap<>();
        AtomicLong stored = new AtomicLong();
        scan(rows, "true", record -> {
            Violation violation = check(table, record);
            if (violation != null) {
                count(groups, record, violation);
            }
            progress.accept(stored.incrementAndGet(), Math.max(total, stored.get()));
        });
        AtomicLong quarantined = new AtomicLong();
        AtomicLong returning = new AtomicLong();
        if (source.app().plan().name().equals(plan.name())) {
            // A table's name holds only letters, digits and underscores.
            scan(
                    source.app().table(Layout.QUARANTINE),
                    "table_name = '" + source.table().name() + "'",
                    record -> {
                        quarantined.incrementAndGet();
                        returning.addAndGet(check(table, record) == null ? 1 : 0);
                    });
        }
        List<Failure> failures = groups.values().stream()
                .sorted(Comparator.comparingLong(Failure::count).reversed().thenComparing(Failure::example))
                .toList();
        return new Fit(plan.name(), table, stored.get(), failures, quarantined.get(), returning.get());
    }

    private static void count(Map<List<String>, Failure> groups, Stored record, Violation violation) {
        List<String> key = List.of(violation.place(), violation.constraint());
        if (groups.size() >= MAX_GROUPS && !groups.containsKey(key)) {
            key = List.of("*", violation.constraint());
        }
        groups.merge(
                key,
                new Failure(key.get(0), key.get(1), 1, record.uri().toString(), violation.problem()),
                (first, next) -> new Failure(
                        first.place(), first.constraint(), first.count() + 1, first.example(), first.problem()));
    }

    private @Nullable Violation check(Table table, Stored record) {
        try {
            return table.check(plan.lexicons(), record.uri().rkey(), DataModel.decodeRecord(record.block()));
        } catch (DataException e) {
            return Violation.of(Supervisor.describe(e));
        }
    }

    private void scan(String table, String condition, Consumer<Stored> visitor) {
        String statement = """
                SELECT _uri, _record FROM (
                  SELECT *, sum(octet_length(_record)) OVER (ORDER BY _uri) - octet_length(_record) AS bytes_before
                  FROM (SELECT _uri, _record FROM %s WHERE _uri > ? AND %s ORDER BY _uri LIMIT %s) page) sized
                WHERE bytes_before < %s ORDER BY _uri""".formatted(table, condition, PAGE_ROWS, PAGE_BYTES);
        for (String last = ""; !stop.isRaised(); ) {
            String after = last;
            List<Stored> page = database.call(sql -> sql.list(
                    statement,
                    row -> new Stored(RecordUri.parse(row.getString(1)), Bytes.wrap(row.getBytes(2))),
                    after));
            if (page.isEmpty()) {
                return;
            }
            page.forEach(visitor);
            last = page.get(page.size() - 1).uri().toString();
        }
    }
}

package dev.weir.indexer.tables;

import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.tables.Counter;
import dev.weir.lexicons.tables.Feed;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.postgres.Sql;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** What one batch adds to a generation's counters. */
final class Counters {
    /** A sum of 64-bit values can outgrow 64 bits. */
    private record Change(BigInteger amount, BigInteger withSensitive, long listed) {
        Change plus(Change other) {
            return new Change(amount.add(other.amount), withSensitive.add(other.withSensitive), listed + other.listed);
        }

        boolean isNone() {
            return amount.signum() == 0 && withSensitive.signum() == 0 && listed == 0;
        }
    }

    private final String schema;
    private final SortedMap<Counter, SortedMap<String, Change>> changes =
            new TreeMap<>(Comparator.comparing(Counter::sqlName));

    Counters(String schema) {
        this.schema = schema;
    }

    static void create(Sql sql, String schema, Counter counter, Extras extras) {
        String table = Layout.quote(schema, counter.sqlName());
        sql.execute(
                "CREATE TABLE %s (key %s PRIMARY KEY, n %s NOT NULL, n_all %3$s NOT NULL, listed bigint NOT NULL) WITH (fillfactor = 70)"
                        .formatted(table, RowFormat.keyType(counter.keyType()), counter.type()));
        if (extras.ranked().contains(counter)) {
            sql.execute("CREATE INDEX ON " + table + " (n, key)");
            if (extras.hasSensitive()) {
                sql.execute("CREATE INDEX ON " + table + " (n_all, key)");
            }
        }
    }

    /** The sign is 1 for a row that comes, and -1 for one that goes. */
    void count(Feed feed, Row row, int sign) {
        BigInteger amount = feed.onlyLists()
                ? BigInteger.ZERO
                : BigInteger.valueOf(feed.amountOf(row.facts())).multiply(BigInteger.valueOf(sign));
        Change change =
                new Change(row.standing().sensitive() ? BigInteger.ZERO : amount, amount, feed.onlyLists() ? sign : 0);
        for (String key : feed.keysOf(row.facts())) {
            changes.computeIfAbsent(feed.counter(), unused -> new TreeMap<>()).merge(key, change, Change::plus);
        }
    }

    /** Indexers share counters. All lock them in this order, so none can deadlock. */
    void store(Sql sql) {
        changes.forEach((counter, byKey) -> {
            byKey.values().removeIf(Change::isNone);
            if (!byKey.isEmpty()) {
                store(sql, counter, byKey);
            }
        });
    }

    private void store(Sql sql, Counter counter, SortedMap<String, Change> byKey) {
        String table = Layout.quote(schema, counter.sqlName());
        List<String> emptied = sql.list(
                """
                WITH changed AS (
                    INSERT INTO %s AS c SELECT * FROM unnest(?::text[]::%s[], ?::text[]::%s[], ?::text[]::%3$s[], ?::bigint[])
                    ON CONFLICT (key) DO UPDATE
                    SET n = c.n + excluded.n, n_all = c.n_all + excluded.n_all, listed = c.listed + excluded.listed
                    RETURNING *)
                SELECT key::text FROM changed WHERE n = 0 AND n_all = 0 AND listed = 0""".formatted(table, counter.keyType(), counter.type()),
                row -> row.getString(1),
                Sql.texts(byKey.keySet()),
                Sql.texts(byKey.values(), Change::amount),
                Sql.texts(byKey.values(), Change::withSensitive),
                Sql.longs(byKey.values(), Change::listed));
        if (!emptied.isEmpty()) {
            sql.update(
                    "DELETE FROM %s WHERE key = ANY ((SELECT ?::text[]::%2$s[])::%2$s[])"
                            .formatted(table, counter.keyType()),
                    Sql.texts(emptied));
        }
    }
}

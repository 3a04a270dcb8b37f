package dev.weir.indexer.tables;

import dev.weir.lexicons.plan.Counter;
import dev.weir.lexicons.plan.Layout;
import dev.weir.lexicons.plan.Table;
import dev.weir.storage.postgres.Sql;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** What one batch adds to the counters of one table. Every change of a row passes through here, as before and after. */
final class CounterChanges {
    private final String schema;
    private final List<Counter> counters;
    /** In the order of {@link #counters}. A sum of 64-bit values can outgrow 64 bits. */
    private final List<SortedMap<String, BigInteger>> changes = new ArrayList<>();

    CounterChanges(String schema, Table table) {
        this.schema = schema;
        counters = table.counters();
        counters.forEach(counter -> changes.add(new TreeMap<>()));
    }

    static void create(Sql sql, String schema, Counter counter) {
        sql.execute("CREATE TABLE %s (key text COLLATE \"C\" PRIMARY KEY, n %s NOT NULL) WITH (fillfactor = 70)"
                .formatted(Layout.quote(schema, counter.sqlName()), typeOf(counter)));
    }

    private static String typeOf(Counter counter) {
        return counter.summed() == null ? "bigint" : "numeric";
    }

    void add(Row row) {
        count(row, UnaryOperator.identity());
    }

    void subtract(Row row) {
        count(row, BigInteger::negate);
    }

    void replace(Row before, Row after) {
        subtract(before);
        add(after);
    }

    private void count(Row row, UnaryOperator<BigInteger> sign) {
        for (int i = 0; i < counters.size(); i++) {
            Counter counter = counters.get(i);
            String key = row.isVisibleIn(counter.membership()) ? counter.keyOf(row.facts()) : null;
            if (key != null) {
                changes.get(i)
                        .merge(key, sign.apply(BigInteger.valueOf(counter.amountOf(row.facts()))), BigInteger::add);
            }
        }
    }

    /** Counters are the only rows that indexers share. All lock them in this order, so none can deadlock. */
    void store(Sql sql) {
        for (int i = 0; i < counters.size(); i++) {
            SortedMap<String, BigInteger> amounts = changes.get(i);
            amounts.values().removeIf(amount -> amount.signum() == 0);
            if (!amounts.isEmpty()) {
                store(sql, counters.get(i), amounts);
            }
        }
    }

    private void store(Sql sql, Counter counter, SortedMap<String, BigInteger> amounts) {
        String table = Layout.quote(schema, counter.sqlName());
        List<String> emptied = sql.list(
                """
                WITH changed AS (
                    INSERT INTO %s AS c SELECT * FROM unnest(?::text[], ?::text[]::%s[])
                    ON CONFLICT (key) DO UPDATE SET n = c.n + excluded.n RETURNING key, n)
                SELECT key FROM changed WHERE n = 0""".formatted(table, typeOf(counter)),
                row -> row.getString(1),
                Sql.texts(amounts.keySet()),
                Sql.texts(amounts.values()));
        if (!emptied.isEmpty()) {
            sql.update("DELETE FROM " + table + " WHERE key = ANY (?::text[])", Sql.texts(emptied));
        }
    }
}

package dev.weir.queryapi.sql;

import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.tables.Counter;

/** The top groups, as the columns {@code key}, {@code n} and {@code scanned}: how many rows were read to count them. */
record GroupSql(Scope scope, Grouping grouping, Fragment limit) {
    Fragment select() {
        Counter counter = grouping.counter();
        return counter != null && !scope.arguments.narrowTime(grouping) ? fromCounter(counter) : fromRows();
    }

    private String order() {
        return switch (grouping.order()) {
            case COUNT -> "n DESC, key";
            case EARLIEST_DAY -> "key";
            case LATEST_DAY -> "key DESC";
        };
    }

    private Fragment isShown() {
        String view = grouping.view();
        return view == null ? Fragment.of("true") : new VisibilitySql(scope).exists(scope.view(view), "g.key");
    }

    /**
     * The index gives counts and keys in one direction, and the order wants them in two. So the groups that tie for the
     * last place, which may be very many, are read again from their start.
     */
    private Fragment fromCounter(Counter counter) {
        String count = new SensitiveSql(scope).column();
        Fragment groups = Fragment.of(
                "SELECT key, n, 0 AS scanned FROM (SELECT key, %s AS n FROM %s) g WHERE n > 0 AND %s",
                count, scope.app.table(counter.sqlName()), isShown());
        if (grouping.order() != Grouping.Order.COUNT) {
            scope.uses(counter.sqlName(), "primary key (key)");
            return Fragment.of("%s ORDER BY %s LIMIT %s", groups, order(), limit);
        }
        scope.uses(counter.sqlName(), "(" + count + ", key)");
        return Fragment.of(
                "WITH top AS (%s ORDER BY n DESC LIMIT %s) (SELECT * FROM top WHERE n > (SELECT min(n) FROM top))"
                        + " UNION ALL (%s AND n >= (SELECT min(n) FROM top) AND n <= (SELECT min(n) FROM top)"
                        + " ORDER BY n, key LIMIT %s) ORDER BY %s LIMIT %s",
                groups, limit, groups, limit, order(), limit);
    }

    private Fragment fromRows() {
        return Fragment.of(
                "SELECT * FROM (SELECT key, count(*) AS n, sum(count(*)) OVER () AS scanned FROM (%s) counted"
                        + " WHERE key IS NOT NULL GROUP BY key ORDER BY %s OFFSET 0) g WHERE %s ORDER BY %s LIMIT %s",
                Fragment.join(
                        " UNION ALL ",
                        grouping.parts().stream().map(this::keysOf).toList()),
                order(),
                isShown(),
                order(),
                limit);
    }

    private Fragment keysOf(Grouping.Part part) {
        RowsSql.Source rows = new RowsSql(scope, part.rows(), "", null).all();
        Fragment key = new TermSql(scope).term(part.by(), rows.alias());
        return Fragment.of(
                "SELECT %s AS key %s",
                part.by().isMany() ? Fragment.of("unnest(ARRAY(SELECT DISTINCT unnest(%s)))", key) : key,
                rows.clauses());
    }
}

package dev.weir.queryapi.sql;

import static java.util.Objects.requireNonNull;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Access;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.search.Search;
import dev.weir.lexicons.tables.ElementTable;
import dev.weir.lexicons.tables.Index;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code FROM} and {@code WHERE} that reach some rows in the way that the plan has chosen. Joins are lateral
 * subqueries with an offset, which PostgreSQL may not reorder, so that no statistics can make it start at the wrong end.
 *
 * @param rank of a search, the only one to take; null for all
 * @param areAsked whether the query itself selects them, and no field or link leads to them
 */
record RowsSql(Scope scope, Rows rows, String owner, Search.@Nullable Rank rank, boolean areAsked) {
    RowsSql(Scope scope, Rows rows, String owner, Search.@Nullable Rank rank) {
        this(scope, rows, owner, rank, owner.isEmpty());
    }

    /**
     * Rows under an alias.
     *
     * @param id the expression for their id, in the table that drives the scan
     * @param leading a term that this table holds too, with its expression there
     */
    record Source(Fragment from, List<Fragment> where, String alias, String id, Map<Term, String> leading) {
        Source and(Fragment condition) {
            return new Source(
                    from, Stream.concat(where.stream(), Stream.of(condition)).toList(), alias, id, leading);
        }

        Fragment clauses() {
            return Fragment.of("FROM %s WHERE %s", from, Fragment.join(" AND ", where));
        }
    }

    private View view() {
        return scope.view(rows.view());
    }

    Source all() {
        Access access = rows.access();
        if (access instanceof Access.Range range) {
            return range(range.index(), List.of());
        } else if (access instanceof Access.Elements elements) {
            String each = scope.newAlias();
            ElementTable table = elements.table();
            scope.uses(table.sqlName(), "(_value, _sort, _uri)");
            Fragment value =
                    new TermSql(scope).operand(elements.value(), table.key().type(), owner);
            return byIdsIn(
                            scope.app.table(table.sqlName()) + ' ' + each,
                            each + "._uri",
                            Map.of(new Term.Stored(table.sort()), each + "._sort"))
                    .and(Fragment.of("%s._value = %s", each, value));
        } else if (access instanceof Access.Ranking ranking) {
            String each = scope.newAlias();
            String count = new SensitiveSql(scope).column();
            scope.uses(ranking.counter().sqlName(), "(" + count + ", key)");
            return byIdsIn(
                    scope.app.table(ranking.counter().sqlName()) + ' ' + each,
                    each + ".key",
                    Map.of(ranking.term(), each + '.' + count));
        } else if (access instanceof Access.Joined joined) {
            String each = scope.newAlias();
            Fragment starts = starts(joined, each);
            Source one = oneOf(joined, each);
            return new Source(
                    Fragment.of("%s, LATERAL (SELECT * %s OFFSET 0) %s", starts, one.clauses(), one.alias()),
                    List.of(Fragment.of("true")),
                    one.alias(),
                    one.id(),
                    Map.of());
        } else if (access instanceof Access.Words words) {
            return at(Fragment.of("(%s OFFSET 0)", placesWith(words)), words);
        } else if (access instanceof Access.Private hidden) {
            return withIds(Fragment.of("(%s)", idsWith(hidden)));
        }
        return byId();
    }

    /** The ids of all the stubs that can pass a test of their content. One may come several times. */
    Fragment idsWith(Access.Private hidden) {
        return new PrivateSql(scope, view()).candidates(hidden.test());
    }

    /** The rows that some {@link #idsWith} has found. */
    Source withIds(Object ids) {
        String each = scope.newAlias();
        return byIdsIn(Fragment.of("(SELECT DISTINCT id FROM %s c) %s", ids, each), each + ".id", Map.of());
    }

    /** Where all the rows lie that have a search's words, visible or not. To go back there takes no index. */
    Fragment placesWith(Access.Words words) {
        String alias = scope.newAlias();
        return Fragment.of(
                "SELECT %s.ctid AS place FROM %s %s WHERE %s",
                alias,
                scope.tableOf(view()),
                alias,
                new FilterSql(scope, view(), alias, owner).words(words.search(), rank));
    }

    /** The rows that some {@link #placesWith} has found. */
    Source at(Object places, Access.Words words) {
        String each = scope.newAlias();
        String alias = scope.newAlias();
        Fragment from = Fragment.of(
                "%s %s, LATERAL (SELECT * FROM %s r WHERE r.ctid = %s.place OFFSET 0) %s",
                places, each, scope.tableOf(view()), each, alias);
        return new Source(
                from,
                conditions(alias, false, List.of(words.search())),
                alias,
                Scope.column(alias, view().identity()),
                Map.of());
    }

    /** The values that a join starts from, as the column {@code id} of {@code alias}. */
    Fragment starts(Access.Joined joined, String alias) {
        Source source = new RowsSql(scope, joined.source(), owner, null, false).all();
        return Fragment.of(
                "(SELECT DISTINCT %s AS id %s) %s",
                Scope.column(source.alias(), joined.sourceKey()), source.clauses(), alias);
    }

    /** The rows for one of the {@link #starts}. */
    Source oneOf(Access.Joined joined, String start) {
        Source source = joined.key() == view().identity()
                ? table(false, joined.implied())
                : range(joined.index(), joined.implied());
        return source.and(Fragment.of("%s = %s.id", Scope.column(source.alias(), joined.key()), start));
    }

    Source range(@Nullable Index index, List<Filter> implied) {
        scope.uses(view(), index);
        return table(true, implied);
    }

    private Source table(boolean isRange, List<Filter> implied) {
        String alias = scope.newAlias();
        return new Source(
                Fragment.of("%s %s", scope.tableOf(view()), alias),
                conditions(alias, isRange, implied),
                alias,
                Scope.column(alias, view().identity()),
                Map.of());
    }

    /** The rows whose ids another table has. */
    private Source byIdsIn(Object other, String id, Map<Term, String> leading) {
        String alias = scope.newAlias();
        Fragment from = Fragment.of(
                "%s, LATERAL (SELECT * FROM %s r WHERE %s = %s OFFSET 0) %s",
                other, scope.tableOf(view()), Scope.column("r", view().identity()), id, alias);
        return new Source(from, conditions(alias, false, List.of()), alias, id, leading);
    }

    private Source byId() {
        Source source = table(false, List.of());
        Map<Key, Operand> fixed = new HashMap<>();
        rows.filters().stream()
                .flatMap(filter -> filter.asEquality().stream())
                .filter(equality -> !equality.operand().isMany())
                .forEach(equality -> fixed.put(equality.key(), equality.operand()));
        Operand author = fixed.get(Key.Builtin.AUTHOR);
        Operand rkey = fixed.get(Key.Builtin.RKEY);
        if (author == null || rkey == null) {
            return source;
        }
        TermSql terms = new TermSql(scope);
        return source.and(Fragment.of(
                "%s = 'at://' || %s || '/%s/' || %s",
                source.id(),
                terms.operand(author, KeyType.DID, owner),
                requireNonNull(view().table()).collection(),
                terms.operand(rkey, KeyType.TEXT, owner)));
    }

    private List<Fragment> conditions(String alias, boolean isRange, List<Filter> implied) {
        VisibilitySql visibility = new VisibilitySql(scope, new SensitiveSql(scope).areLeftOutOf(rows, areAsked));
        List<Fragment> conditions = new ArrayList<>(List.of(
                isRange
                        ? visibility.forRange(view(), rows.audience(), alias)
                        : visibility.forKey(view(), rows.audience(), alias)));
        FilterSql filters = new FilterSql(scope, view(), alias, owner);
        Filter.Matches search = rows.search().orElse(null);
        for (Filter filter : rows.filters()) {
            if (!implied.contains(filter)) {
                conditions.add(
                        search != null && filter.equals(search)
                                ? filters.matches(search, rank)
                                : filters.filter(filter));
            }
        }
        return conditions;
    }
}

package dev.weir.queryapi.sql;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.lexicons.queries.Access;
import dev.weir.lexicons.queries.Selection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A selection's next rows, in order, as the columns {@code id, s0, s1} and so on: an id, and each part of the order.
 *
 * @param after null to start at the beginning
 * @param takesTie whether a row at the very place of {@code after} comes after it
 */
record SelectionSql(
        RowsSql rows, Selection selection, @Nullable Cursor after, boolean takesTie, Fragment limit) {
    /** With more rows than this, sorting them costs more than walking the order until a page is full. */
    private static final int FEW_MATCHES = 600;

    /** The id of a selection's first row, as an expression. */
    static Fragment firstId(Scope scope, Selection selection, String owner) {
        RowsSql rows = new RowsSql(scope, selection.rows(), owner, null);
        return Fragment.of(
                "(SELECT id FROM (%s) %s)",
                new SelectionSql(rows, selection, null, false, Fragment.of("1")).select(), scope.newAlias());
    }

    Fragment select() {
        Access access = selection.rows().access();
        Scope scope = rows.scope();
        if (access instanceof Access.Joined joined) {
            String start = scope.newAlias();
            String each = scope.newAlias();
            return sorted(Fragment.of(
                    "SELECT %s.* FROM %s, LATERAL (%s) %s",
                    each, rows.starts(joined, start), sorted(columns(rows.oneOf(joined, start))), each));
        } else if (access instanceof Access.Words words) {
            return search(rows.placesWith(words), found -> rows.at(found, words), words.otherwise());
        } else if (access instanceof Access.Private hidden) {
            return search(rows.idsWith(hidden), rows::withIds, hidden.otherwise());
        }
        Fragment columns = columns(rows.all());
        // An order could make the planner prefer an index that gives it to the one that finds the only row.
        return access instanceof Access.Range range && range.isSingle() ? columns : sorted(columns);
    }

    /** Either half gives the same rows. Only the quicker one runs. */
    private Fragment search(Fragment candidates, Function<String, RowsSql.Source> load, Access.Range otherwise) {
        String found = rows.scope().newAlias();
        Fragment areFew = Fragment.of("(SELECT count(*) FROM %s) <= %s", found, FEW_MATCHES);
        return sorted(Fragment.of(
                "WITH %s AS MATERIALIZED (%s LIMIT %s) (%s) UNION ALL (%s)",
                found,
                candidates,
                FEW_MATCHES + 1,
                sorted(columns(load.apply(found).and(areFew))),
                sorted(columns(rows.range(otherwise.index(), List.of()).and(Fragment.of("NOT %s", areFew))))));
    }

    private Fragment columns(RowsSql.Source source) {
        List<Fragment> terms = selection.order().stream()
                .map(sort -> source.leading().containsKey(sort.term())
                        ? Fragment.of("%s", requireNonNull(source.leading().get(sort.term())))
                        : new TermSql(rows.scope()).term(sort.term(), source.alias()))
                .toList();
        return Fragment.of(
                "SELECT %s AS id, %s %s",
                source.id(),
                Fragment.join(
                        ", ",
                        IntStream.range(0, terms.size())
                                .mapToObj(i -> Fragment.of("%s AS s%s", terms.get(i), i))
                                .toList()),
                (after == null ? source : source.and(isAfter(after, terms, source.id()))).clauses());
    }

    private Fragment isAfter(Cursor cursor, List<Fragment> terms, String id) {
        int last = terms.size() - 1;
        Fragment condition = Fragment.of(
                "(%s, %s) %s (%s, %s)",
                terms.get(last),
                id,
                onwards(last) + (takesTie ? "=" : ""),
                valueOf(cursor, last),
                Fragment.bind(":cursor", cursor.id(), "text"));
        for (int i = last - 1; i >= 0; i--) {
            Fragment term = terms.get(i);
            Fragment value = valueOf(cursor, i);
            condition = Fragment.of("%s %s= %s AND (%s <> %s OR %s)", term, onwards(i), value, term, value, condition);
        }
        return condition;
    }

    private String onwards(int part) {
        return selection.order().get(part).descending() ? "<" : ">";
    }

    private Fragment valueOf(Cursor cursor, int part) {
        return Fragment.bind(
                ":cursor",
                cursor.values().get(part),
                selection.order().get(part).type());
    }

    private Fragment sorted(Fragment select) {
        return Fragment.of("%s ORDER BY %s LIMIT %s", select, orderOf(selection), limit);
    }

    static String orderOf(Selection selection) {
        return IntStream.range(0, selection.order().size())
                        .mapToObj(i -> "s" + i + (selection.order().get(i).descending() ? " DESC, " : ", "))
                        .collect(joining())
                + (selection.tiesDescend() ? "id DESC" : "id");
    }
}

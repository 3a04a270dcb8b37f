package dev.weir.queryapi.sql;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.WebAddress;
import dev.weir.lexicons.search.Search;
import dev.weir.lexicons.tables.Index;
import dev.weir.lexicons.tables.Layout;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Filters on the row {@code alias} of a view, as conditions. In them, {@code $this} is the row {@code owner}. */
record FilterSql(Scope scope, View view, String alias, String owner) {
    Fragment filter(Filter filter) {
        if (filter instanceof Filter.Compare compare) {
            return compare(compare);
        } else if (filter instanceof Filter.Present present) {
            return Fragment.of("%s IS NOT NULL", Scope.column(alias, present.key()));
        } else if (filter instanceof Filter.Within within) {
            return within(within);
        } else if (filter instanceof Filter.Matches matches) {
            return matches(matches, null);
        } else if (filter instanceof Filter.At at) {
            return at(at);
        } else if (filter instanceof Filter.Linked linked) {
            return linked(linked);
        } else if (filter instanceof Filter.Private test) {
            return new PrivateSql(scope, view).passes(test, alias);
        } else if (filter instanceof Filter.Finds finds) {
            List<Fragment> any = finds.any().stream()
                    .map(rows -> Fragment.of(
                            "EXISTS (SELECT %s OFFSET 0)",
                            new RowsSql(scope, rows, alias, null).all().clauses()))
                    .toList();
            return Fragment.of("(%s)", Fragment.join(" OR ", any));
        }
        return Fragment.of("NOT coalesce(%s, false)", filter(((Filter.Not) filter).filter()));
    }

    private Fragment compare(Filter.Compare compare) {
        TermSql terms = new TermSql(scope);
        Fragment term = terms.term(compare.term(), alias);
        Fragment operand = terms.operand(compare.operand(), compare.term().type(), owner);
        if (compare.operand().isMany()) {
            return Fragment.of(compare.term().isMany() ? "%s && %s" : "%s = ANY (%s)", term, operand);
        }
        boolean isMany = compare.term().isMany(); // the array must stand on the right
        String operator = switch (compare.operator()) {
            case LESS -> isMany ? ">" : "<";
            case GREATER -> isMany ? "<" : ">";
            default -> "=";
        };
        return isMany
                ? Fragment.of("%s %s ANY (%s)", operand, operator, term)
                : Fragment.of("%s %s %s", term, operator, operand);
    }

    /** No record's {@code _time} is ahead of the clock that gave it, which may be ahead of this one. */
    private Fragment within(Filter.Within within) {
        String column = Scope.column(alias, within.key());
        Instant now = scope.arguments.now();
        return Period.parse(scope.arguments.textOf(within.period()))
                .start(now)
                .map(start -> Fragment.of("%s >= %s", column, Fragment.bind(":since", start, "timestamptz")))
                .map(since -> within.key() == Key.Builtin.TIME
                        ? since
                        : Fragment.of("%s AND %s <= %s", since, column, Fragment.bind(":now", now, "timestamptz")))
                .orElseGet(() -> Fragment.of("%s IS NOT NULL", column));
    }

    /** As a function, which no index serves: only {@link #words} is to use the index of words. */
    Fragment matches(Filter.Matches search, Search.@Nullable Rank rank) {
        return test("ts_match_vq(%s, %s)", search, rank);
    }

    Fragment words(Filter.Matches search, Search.@Nullable Rank rank) {
        scope.uses(Scope.sqlNameOf(view), "GIN (" + nameOf(search) + ")");
        return test("%s @@ %s", search, rank);
    }

    private String wordsColumn(Filter.Matches search) {
        return alias + '.' + Layout.quote(nameOf(search));
    }

    private static String nameOf(Filter.Matches search) {
        return search.column() == null ? Layout.NAME_WORDS : search.column().name();
    }

    /** The query is in a subquery, so that it is parsed once and not for each row. */
    private Fragment test(String form, Filter.Matches search, Search.@Nullable Rank rank) {
        Search words = scope.search(search.text());
        String query = rank == null ? words.any() : words.only(rank, search.hasBody());
        return Fragment.of(
                form, wordsColumn(search), Fragment.of("(SELECT %s::tsquery)", Fragment.bind(":words", query, "text")));
    }

    private Fragment linked(Filter.Linked linked) {
        String target = scope.newAlias();
        List<Fragment> parts = new ArrayList<>(List.of(new TermSql(scope).fromTarget(linked.link(), target, alias)));
        FilterSql inner = new FilterSql(scope, scope.view(linked.link().view()), target, owner);
        linked.filters().forEach(filter -> parts.add(inner.filter(filter)));
        return Fragment.of("EXISTS (SELECT %s OFFSET 0)", Fragment.join(" AND ", parts));
    }

    private Fragment at(Filter.At at) {
        Fragment urls;
        if (at.url() instanceof Operand.Owner own) {
            urls = Fragment.of(own.isMany() ? "%s" : "ARRAY[%s]", new TermSql(scope).term(own.term(), owner));
        } else {
            urls = Fragment.texts(
                    Arguments.labelOf(at.url()),
                    scope.arguments.spellingsOf(at.url()).stream()
                            .map(KeyType.URL::normalize)
                            .filter(Objects::nonNull)
                            .map(key -> ((Value.Text) key).value())
                            .toList());
        }
        return Fragment.of(
                "%s._uri = ANY (ARRAY(%s))",
                alias,
                Fragment.join(
                        " UNION ALL ",
                        at.addresses().stream()
                                .map(address -> urisAt(address, urls))
                                .toList()));
    }

    /** Where an address has a base, it is cut at each slash, and the two parts are looked up in turn. */
    private Fragment urisAt(WebAddress address, Fragment urls) {
        String url = scope.newAlias();
        WebAddress.Base base = address.base();
        if (base == null) {
            return Fragment.of(
                    "SELECT found._uri FROM unnest(%s) %s(url), LATERAL %s found",
                    urls, url, lookUp(view, List.of(address.own()), List.of(url + ".url")));
        }
        return Fragment.of(
                "SELECT found._uri FROM unnest(%s) %s(url), LATERAL (SELECT i FROM generate_series(1, length(%s.url) + 1) i"
                        + " WHERE substr(%s.url || '/', i, 1) = '/' OFFSET 0) cut, LATERAL %s base, LATERAL %s found",
                urls,
                url,
                url,
                url,
                lookUp(
                        scope.view(base.link().view()),
                        List.of(base.key()),
                        List.of("left(" + url + ".url, cut.i - 1)")),
                lookUp(
                        view,
                        List.of(base.link().key(), address.own()),
                        List.of("base._uri", "substr(" + url + ".url, cut.i + 1)")));
    }

    private Fragment lookUp(View of, List<Key> keys, List<String> values) {
        String row = scope.newAlias();
        scope.uses(of, new Index(keys.stream().map(Key::column).toList(), of.membership()));
        return Fragment.of(
                "(SELECT %s._uri FROM %s %s WHERE %s AND %s OFFSET 0)",
                row,
                scope.tableOf(of),
                row,
                IntStream.range(0, keys.size())
                        .mapToObj(i -> Scope.column(row, keys.get(i)) + " = " + values.get(i))
                        .collect(joining(" AND ")),
                VisibilitySql.ofNamed(scope).forRange(of, Audience.PUBLIC, row));
    }
}

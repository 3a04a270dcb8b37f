package dev.weir.lexicons.compile;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.SortKey;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compiles an {@code order}. Neighbouring keys of the record become one column, so that one index scan gives them. */
record OrderCompiler(AppDraft app, Variables variables) {
    private static final int MAX_TERMS = 4;
    private static final Pattern SQL_DIRECTION = Pattern.compile("(?i)-?(\\S+) +(asc|desc)");

    /** What a selection's rows are sorted among. */
    enum Company {
        ALONE,
        /** Others with the same order. Accounts are then sorted by a time too. */
        MERGED,
        /** Others with orders of their own, which can be compared only as sort keys. */
        MIXED
    }

    List<Selection.Sort> compile(ViewDraft view, List<Yaml> items, List<Filter> filters, Company company) {
        boolean isMerged = company != Company.ALONE;
        List<Selection.Sort> order = new ArrayList<>();
        List<SortKey.Term> run = new ArrayList<>();
        if (items.isEmpty() && view.table != null) {
            run.add(new SortKey.Term(Key.Builtin.TIME, true));
        } else if (items.isEmpty()) {
            return List.of(
                    new Selection.Sort(isMerged ? Term.OfAccount.TIME : new Term.Stored(Key.Builtin.AUTHOR), isMerged));
        } else if (items.size() > MAX_TERMS) {
            throw items.get(MAX_TERMS).error("an order may have at most " + MAX_TERMS + " keys");
        }
        for (Selection.Sort sort : Errors.each(items, item -> sort(view, item))) {
            // A range of the first key is a range of the index only if that key has a column of its own there.
            boolean standsAlone = order.isEmpty() && run.isEmpty() && !isMerged && isBounded(sort.term(), filters);
            if (sort.term() instanceof Term.Stored stored && view.table != null && !standsAlone) {
                run.add(new SortKey.Term(stored.key(), sort.descending()));
            } else {
                fold(run, order, company);
                order.add(sort);
            }
        }
        fold(run, order, company);
        order.forEach(sort -> new Columns(app).store(view, sort.term()));
        return List.copyOf(order);
    }

    private Selection.Sort sort(ViewDraft view, Yaml item) {
        Matcher sql = SQL_DIRECTION.matcher(item.name());
        if (sql.matches()) {
            throw item.error("an order has no " + sql.group(2) + ". Write " + sql.group(1) + " to ascend, or -"
                    + sql.group(1) + " to descend.");
        }
        boolean descending = item.name().startsWith("-");
        String path = item.name().substring(descending ? 1 : 0);
        Meaning meaning = variables.use(view.resolve(item, path));
        Term term = meaning instanceof Meaning.OfRows ? null : meaning.asTerm(item);
        if (term instanceof Term.Stored stored && stored.key().isMany()) {
            throw item.error(path + " has several values, so it cannot be sorted by");
        } else if (term instanceof Term.Stored stored && stored.type() == KeyType.PRESENCE) {
            throw item.error("an object, an array, a blob or bytes cannot be sorted by");
        } else if (term instanceof Term.Stored
                || term instanceof Term.OfAccount
                || (term instanceof Term.Tallied tallied && tallied.tally() instanceof Tally.Stored)) {
            return new Selection.Sort(term, descending);
        }
        throw item.error(
                path + " is worked out at each request, so no index can sort by it. An order takes the record's"
                        + " own values, and counts that depend on the counted record alone.");
    }

    private static boolean isBounded(Term term, List<Filter> filters) {
        return filters.stream()
                .flatMap(filter -> filter.boundedKey().stream())
                .anyMatch(key -> term.equals(new Term.Stored(key)));
    }

    private static void fold(List<SortKey.Term> run, List<Selection.Sort> order, Company company) {
        if (company != Company.MIXED && run.size() == 1 && run.get(0).key() instanceof Key.Builtin) {
            order.add(new Selection.Sort(
                    new Term.Stored(run.get(0).key()), run.get(0).descending()));
        } else if (!run.isEmpty()) {
            SortKey key = new SortKey(SqlNames.withHash("_order", run), List.copyOf(run));
            order.add(new Selection.Sort(new Term.Stored(key), key.descending()));
        }
        run.clear();
    }
}

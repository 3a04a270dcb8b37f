package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.SortKey;
import dev.weir.lexicons.queries.Access;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.tables.Counter;
import dev.weir.lexicons.tables.Feed;
import dev.weir.lexicons.tables.Index;
import dev.weir.lexicons.tables.Membership;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses how a selection's rows are found, and has the tables keep the index that it takes. */
record AccessPlanner(AppDraft app, Variables variables) {
    /** Plans the rows. The order is empty where they are only counted. */
    Rows plan(ViewDraft view, List<Filter> written, List<Selection.Sort> order) {
        List<Filter> filters = withLinkAuthors(written);
        filters.forEach(filter -> new Columns(app).store(view, filter, variables.owner()));
        Audience audience = audienceOf(view, filters);
        return new Rows(view.name, audience, filters, access(view, view.membershipFor(audience), filters, order));
    }

    /** Whether nothing narrows the rows that must be read to count them all, or to sort them. */
    static boolean readsAll(Rows rows) {
        return rows.access() instanceof Access.Range
                && rows.filters().stream()
                        .noneMatch(filter -> filter.asEquality().isPresent()
                                || filter.boundedKey().isPresent());
    }

    static Audience audienceOf(ViewDraft view, List<Filter> filters) {
        if (Objects.equals(view.membership, view.ownMembership)) {
            return Audience.PUBLIC;
        } else if (equalities(filters).contains(new Filter.Equality(Key.Builtin.AUTHOR, new Operand.Viewer()))) {
            return Audience.AUTHOR;
        }
        return namesRow(view, filters) ? Audience.PUBLIC_OR_AUTHOR : Audience.PUBLIC;
    }

    private static List<Filter.Equality> equalities(List<Filter> filters) {
        return filters.stream().flatMap(filter -> filter.asEquality().stream()).toList();
    }

    /** The keys that have exactly one possible value. */
    private static List<Key> fixedKeys(List<Filter> filters) {
        return equalities(filters).stream()
                .filter(equality -> !equality.operand().isMany())
                .map(Filter.Equality::key)
                .toList();
    }

    private static boolean namesRow(ViewDraft view, List<Filter> filters) {
        return equalities(filters).stream().anyMatch(equality -> equality.key() == view.identity())
                || fixedKeys(filters).containsAll(List.of(Key.Builtin.AUTHOR, Key.Builtin.RKEY));
    }

    /** The author of a link's target is in the link itself, so "aimed at this account" can be a range of an index. */
    private List<Filter> withLinkAuthors(List<Filter> filters) {
        Set<Filter> all = new LinkedHashSet<>(filters);
        for (Filter filter : filters) {
            if (filter instanceof Filter.Linked linked && linked.link().key().type() == KeyType.AT_URI) {
                Key.Link link = linked.link().key();
                Nsid collection =
                        requireNonNull(app.view(linked.link().view()).table).collection();
                String column = SqlNames.withHash("_link_author", List.of(link, collection));
                Term author = new Term.Stored(new Key.LinkAuthor(column, link, collection));
                equalities(linked.filters()).stream()
                        .filter(equality -> equality.key() == Key.Builtin.AUTHOR)
                        .forEach(equality ->
                                all.add(new Filter.Compare(author, Condition.Operator.EQUALS, equality.operand())));
            }
        }
        return List.copyOf(all);
    }

    /** From the way that narrows most to the way that narrows least. */
    private Access access(
            ViewDraft view, @Nullable Membership membership, List<Filter> filters, List<Selection.Sort> order) {
        if (namesRow(view, filters) || filters.stream().anyMatch(Filter.At.class::isInstance)) {
            return new Access.ById();
        }
        Optional<Filter.Matches> search = Filter.searchAmong(filters);
        if (search.isPresent() && variables.isQuery()) {
            variables.noteSearch();
            return new Access.Words(search.get(), range(view, membership, filters, List.of(), order));
        } else if (equalities(filters).stream()
                .anyMatch(equality -> isNarrowing(equality) && !equality.key().isMany())) {
            return range(view, membership, filters, List.of(), order);
        }
        return elements(view, filters, order)
                .or(() -> filters.stream()
                        .filter(Filter.Private.class::isInstance)
                        .map(Filter.Private.class::cast)
                        .min(Comparator.comparing(test -> test.link() == null))
                        .map(test -> new Access.Private(test, range(view, membership, filters, List.of(), order))))
                .or(() -> filters.stream()
                        .flatMap(filter -> joined(view, membership, filter, filters, order).stream())
                        .findFirst())
                .or(() -> ranking(view, order))
                .orElseGet(() -> range(view, membership, filters, List.of(), order));
    }

    /** An equality with a constant may well hold for most rows. */
    private static boolean isNarrowing(Filter.Equality equality) {
        return !(equality.operand() instanceof Operand.Literal);
    }

    private static Access.Range range(
            ViewDraft view,
            @Nullable Membership membership,
            List<Filter> filters,
            List<Key> joined,
            List<Selection.Sort> order) {
        TableDraft table = view.table;
        if (table == null) {
            return new Access.Range(null, false);
        }
        List<Key> equal = Stream.concat(
                        joined.stream(), equalities(filters).stream().map(Filter.Equality::key))
                .filter(key -> !key.isMany())
                .toList();
        boolean isSingle = membership != null
                && !membership.unique().isEmpty()
                && fixedKeys(filters).containsAll(membership.unique());
        List<Key> sorted = order.isEmpty()
                ? filters.stream()
                        .flatMap(filter -> filter.boundedKey().stream())
                        .limit(1)
                        .toList()
                : indexedPart(order);
        // A page asks for one viewer's like of many tracks, and this puts all those on the same few pages of the index.
        List<Key> authorFirst = equal.stream()
                .sorted(Comparator.comparing(key -> key != Key.Builtin.AUTHOR))
                .toList();
        return new Access.Range(
                isSingle ? table.index(membership, authorFirst, List.of()) : table.index(membership, equal, sorted),
                isSingle);
    }

    /** As much of an order as one scan gives. PostgreSQL sorts the rest, one run of ties at a time. */
    private static List<Key> indexedPart(List<Selection.Sort> order) {
        List<Key> keys = new ArrayList<>();
        for (Selection.Sort sort : order) {
            if (!(sort.term() instanceof Term.Stored stored)
                    || sort.descending() != order.get(0).descending()) {
                return keys;
            }
            keys.add(stored.key());
        }
        keys.add(Key.Builtin.URI);
        return keys;
    }

    private static Optional<Access> elements(ViewDraft view, List<Filter> filters, List<Selection.Sort> order) {
        Key sort = indexedPart(order).stream()
                .filter(key -> !order.isEmpty() && (key instanceof Key.Builtin || key instanceof SortKey))
                .filter(key -> order.get(0).term().equals(new Term.Stored(key)))
                .findFirst()
                .orElse(Key.Builtin.TIME);
        return equalities(filters).stream()
                .filter(equality ->
                        equality.key().isMany() && !equality.operand().isMany())
                .min(Comparator.comparing(equality -> !isNarrowing(equality)))
                .map(equality -> new Access.Elements(
                        requireNonNull(view.table).elements(equality.key(), sort), equality.operand()));
    }

    /** A filter that only few other rows can satisfy is answered by starting from those. */
    private Optional<Access> joined(
            ViewDraft view,
            @Nullable Membership membership,
            Filter filter,
            List<Filter> filters,
            List<Selection.Sort> order) {
        return startOf(filter).map(start -> {
            Index index = start.key() == view.identity()
                    ? null
                    : range(view, membership, filters, List.of(start.key()), order)
                            .index();
            Rows source = plan(start.view(), start.filters(), List.of());
            boolean isImplied = filter instanceof Filter.Linked && source.audience() == Audience.PUBLIC;
            return new Access.Joined(
                    start.key(), index, source, start.source(), isImplied ? List.of(filter) : List.of());
        });
    }

    /** The row's {@code key} must be the {@code source} key of a row of {@code view} that passes the filters. */
    private record Start(Key key, ViewDraft view, List<Filter> filters, Key source) {}

    private Optional<Start> startOf(Filter filter) {
        if (filter instanceof Filter.Linked linked && !linked.link().key().isMany() && isNarrow(linked.filters())) {
            ViewDraft target = app.view(linked.link().view());
            return Optional.of(new Start(linked.link().key(), target, linked.filters(), target.identity()));
        } else if (filter instanceof Filter.Finds finds && finds.any().size() == 1) {
            Rows rows = finds.any().get(0);
            List<Filter> free =
                    rows.filters().stream().filter(other -> !other.usesOwner()).toList();
            for (Filter.Equality equality : equalities(rows.filters())) {
                if (equality.operand() instanceof Operand.Owner owner
                        && owner.term() instanceof Term.Stored own
                        && !owner.isMany()
                        && !equality.key().isMany()
                        && isNarrow(free)) {
                    return Optional.of(new Start(own.key(), app.view(rows.view()), free, equality.key()));
                }
            }
        }
        return Optional.empty();
    }

    private boolean isNarrow(List<Filter> filters) {
        return equalities(filters).stream().anyMatch(AccessPlanner::isNarrowing)
                || filters.stream()
                        .anyMatch(filter -> filter instanceof Filter.At
                                || filter instanceof Filter.Private
                                || (filter instanceof Filter.Matches && variables.isQuery())
                                || startOf(filter).isPresent());
    }

    private Optional<Access> ranking(ViewDraft view, List<Selection.Sort> order) {
        if (order.isEmpty()
                || !(order.get(0).term() instanceof Term.Tallied tallied)
                || !(tallied.tally() instanceof Tally.Stored stored)
                || !new Operand.Owner(new Term.Stored(view.identity())).equals(stored.at())) {
            return Optional.empty();
        }
        Counter counter = stored.counter();
        app.rank(counter);
        if (view.table != null) {
            view.table.list(new Feed(counter, view.membership, List.of(), Key.Builtin.URI, null, true));
        } else {
            app.tables.all().stream()
                    .filter(table -> !table.isCompanion())
                    .forEach(table ->
                            table.list(new Feed(counter, table.everyone(), List.of(), Key.Builtin.AUTHOR, null, true)));
        }
        return Optional.of(new Access.Ranking(counter, tallied));
    }
}

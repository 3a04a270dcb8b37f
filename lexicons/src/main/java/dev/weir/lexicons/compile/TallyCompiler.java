package dev.weir.lexicons.compile;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.tables.Counter;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Compiles counts, sums and groups. Each is a counter if a record alone decides whether it counts, and under what. */
record TallyCompiler(AppDraft app, Variables variables) {
    /**
     * A branch, with its filters sorted by who can test them.
     *
     * @param fixed what the indexer can test
     * @param rest what it cannot
     */
    private record Split(Branch branch, List<Filter> filters, List<Condition> fixed, List<Filter> rest) {
        Optional<AppDraft.Source> source(@Nullable Key by, @Nullable Key summed) {
            ViewDraft view = branch.view();
            Audience audience = AccessPlanner.audienceOf(view, filters);
            return Optional.ofNullable(audience == Audience.PUBLIC_OR_AUTHOR ? null : view.table)
                    .map(table -> new AppDraft.Source(table, view.membershipFor(audience), fixed, by, summed));
        }

        /** The one equality with a text that is left, under which a counter can keep its rows. */
        Optional<Filter.Equality> key() {
            return rest.stream()
                    .flatMap(filter -> filter.asEquality().stream())
                    .filter(equality -> rest.size() == 1
                            && equality.key().type().sqlType() == SqlType.TEXT
                            && !equality.operand().isMany())
                    .findFirst();
        }
    }

    private Split split(Branch branch) {
        List<Filter> filters = branch.filters(variables);
        return new Split(
                branch,
                filters,
                filters.stream()
                        .flatMap(filter -> filter.asCondition().stream())
                        .toList(),
                filters.stream()
                        .filter(filter -> filter.asCondition().isEmpty())
                        .toList());
    }

    /** The kind is {@code count} or {@code sum}. */
    Tally tally(YamlMap definition, String kind) {
        boolean isSum = kind.equals("sum");
        List<Split> splits = Errors.each(
                isSum ? Branch.allOf(app, definition, kind, "of") : Branch.allOf(app, definition, kind), this::split);
        Optional<Operand> at = splits.get(0).key().map(Filter.Equality::operand);
        List<AppDraft.Source> sources = splits.stream()
                .filter(split -> at.isEmpty()
                        ? split.rest().isEmpty()
                        : split.key().map(Filter.Equality::operand).equals(at)
                                && keyTypeOf(split) == keyTypeOf(splits.get(0)))
                .flatMap(split -> split
                        .source(
                                split.key().map(Filter.Equality::key).orElse(null),
                                isSum ? summed(split.branch()) : null)
                        .stream())
                .toList();
        if (sources.size() == splits.size()) {
            new Columns(app).store(at.orElse(null), variables.owner());
            return new Tally.Stored(app.counter(sources), keyTypeOf(splits.get(0)), at.orElse(null));
        }
        return new Tally.Computed(
                Errors.each(splits, split -> {
                    Key summed = isSum ? summed(split.branch()) : null;
                    Optional.ofNullable(summed).ifPresent(split.branch().view()::store);
                    return new Tally.Part(rowsOf(split), summed);
                }),
                ofAllTime(splits, isSum));
    }

    /** The counter for a tally whose only varying condition is a period. */
    private Tally.@Nullable Stored ofAllTime(List<Split> splits, boolean isSum) {
        List<AppDraft.Source> sources = splits.stream()
                .filter(split -> split.rest().stream().allMatch(TallyCompiler::canBeAllTime))
                .flatMap(split -> split.source(null, isSum ? summed(split.branch()) : null).stream())
                .toList();
        return sources.size() == splits.size() ? new Tally.Stored(app.counter(sources), KeyType.TEXT, null) : null;
    }

    private static KeyType keyTypeOf(Split split) {
        return split.key().map(equality -> equality.key().type()).orElse(KeyType.TEXT);
    }

    private Rows rowsOf(Split split) {
        Rows rows = new AccessPlanner(app, variables).plan(split.branch().view(), split.filters(), List.of());
        if (AccessPlanner.readsAll(rows)) {
            app.warn(
                    split.branch().written(),
                    "this reads every " + rows.view() + " at each request, because more than the counted record decides"
                            + " the count. If they will be many, add a condition such as _time: {within: week}");
        }
        return rows;
    }

    private static Key summed(Branch branch) {
        Yaml path = branch.require("of");
        Key key = branch.view().recordKey(path, path.name(), "a sum");
        if (key.type() != KeyType.INTEGER || key.isMany()) {
            throw path.error(path.name() + " is not an integer, so it cannot be added up");
        }
        return key;
    }

    Grouping group(YamlMap definition) {
        List<Split> splits = Errors.each(Branch.allOf(app, definition, "group", "by", "with", "order"), this::split);
        List<Meaning> keys = Errors.each(splits, split -> groupKey(split.branch()));
        List<Term> terms = new ArrayList<>();
        List<AppDraft.Source> sources = new ArrayList<>();
        for (int i = 0; i < splits.size(); i++) {
            Split split = splits.get(i);
            Yaml written = split.branch().require("by");
            Term by = keys.get(i).asTerm(written);
            if (i > 0
                    && (by.type() != terms.get(0).type() || !viewOf(keys.get(i)).equals(viewOf(keys.get(0))))) {
                throw written.error(written.name() + " is not the same kind of key in every view of this group");
            }
            if (by instanceof Term.Stored stored && split.rest().stream().allMatch(TallyCompiler::canBeAllTime)) {
                split.source(stored.key(), null).ifPresent(sources::add);
            }
            terms.add(by);
        }
        Grouping.Order order = order(definition, terms.get(0).type());
        Counter counter = sources.size() == splits.size() ? app.counter(sources) : null;
        if (counter != null && order == Grouping.Order.COUNT) {
            app.rank(counter);
        }
        boolean mayScan = counter == null
                || splits.stream().anyMatch(split -> !split.rest().isEmpty());
        List<Grouping.Part> parts = new ArrayList<>();
        for (int i = 0; mayScan && i < splits.size(); i++) {
            new Columns(app).store(splits.get(i).branch().view(), terms.get(i));
            parts.add(new Grouping.Part(rowsOf(splits.get(i)), terms.get(i)));
        }
        String view = viewOf(keys.get(0)).orElse(null);
        List<Yaml> with = definition.itemsOf("with");
        if (view == null && !with.isEmpty()) {
            throw with.get(0).error("only a group by a link has a view to embed in");
        }
        return new Grouping(
                terms.get(0).type(),
                parts,
                counter,
                view,
                view == null ? Embeds.NONE : EmbedCompiler.compile(app, app.view(view), with),
                order);
    }

    private Meaning groupKey(Branch branch) {
        Yaml written = branch.require("by");
        Meaning meaning = variables.use(branch.view().resolve(written, written.name()));
        Term term = meaning.asTerm(written);
        if (term.type() == KeyType.TIME) {
            throw written.error("every instant would be a group of its own. Group by _day instead.");
        } else if (term.type() == KeyType.PRESENCE || term.type() == KeyType.URL || term == Term.OfAccount.NAME) {
            throw written.error("a group's key must be a string, an integer, a boolean or a link, and " + written.name()
                    + " is none. For the values of an array, add [].");
        }
        return meaning;
    }

    private static Optional<String> viewOf(Meaning key) {
        Meaning last = key instanceof Meaning.Through through ? through.meaning() : key;
        return last instanceof Meaning.OfLink linked ? Optional.of(linked.link().view()) : Optional.empty();
    }

    private static boolean canBeAllTime(Filter filter) {
        return filter instanceof Filter.Within within
                && within.key() == Key.Builtin.TIME
                && (!(within.period() instanceof Operand.Literal literal)
                        || Period.parse(((Value.Text) literal.value()).value()) == Period.ALL);
    }

    private static Grouping.Order order(YamlMap definition, KeyType type) {
        Yaml written = definition.find("order").orElse(null);
        if (written == null) {
            return type == KeyType.DAY ? Grouping.Order.EARLIEST_DAY : Grouping.Order.COUNT;
        } else if (type != KeyType.DAY || !written.name().matches("-?_day")) {
            throw written.error(
                    "groups are ordered by their count. Only a group by _day takes an order: _day or -_day.");
        }
        return written.name().startsWith("-") ? Grouping.Order.LATEST_DAY : Grouping.Order.EARLIEST_DAY;
    }
}

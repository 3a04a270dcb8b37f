package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.tables.SearchColumn;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Compiles conditions. It asks for nothing to be stored: that is for {@link Columns}, if SQL is to test them. */
record FilterCompiler(Variables variables) {
    private static final String[] TESTS = {"not", "lt", "gt", "ieq", "exists", "within", "match", "in"};

    /** The {@code where} of a selection, and a search that stands beside it. */
    List<Filter> ofSelection(ViewDraft view, YamlMap selection) {
        List<Filter> filters = new ArrayList<>();
        selection.find("where").ifPresent(where -> filters.addAll(compile(view, where.map())));
        if (selection.find("match").isPresent() || selection.find("in").isPresent()) {
            filters.add(search(
                    view, selection.require("match"), selection.require("in").items()));
        }
        return filters;
    }

    /** Conditions that a record alone must decide. {@code place} names where they are written. */
    List<Condition> ofRecord(ViewDraft view, Yaml conditions, String place) {
        return Errors.each(conditions.map().entries(), entry -> {
                    Meaning key = Meaning.of(view.recordKey(entry.key(), entry.name(), place));
                    if (view.isLink(entry.name())
                            && testsOf(entry).find("exists").isPresent()) {
                        throw entry.key()
                                .error(place + " cannot test whether a link's target exists. Do that in a query.");
                    }
                    return tests(view, key, entry).stream()
                            .map(filter -> filter.asCondition()
                                    .orElseThrow(() -> entry.key()
                                            .error(place + " cannot use within or match. Do that in a query.")))
                            .toList();
                })
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static YamlMap testsOf(YamlMap.Entry entry) {
        if (!entry.value().isMap()) {
            return new YamlMap(entry.value(), Map.of());
        }
        YamlMap tests = entry.value().map();
        for (YamlMap.Entry test : tests.entries()) {
            // The nearest name would be suggested, and that is another test.
            if (test.name().matches("lte|gte")) {
                throw test.key()
                        .error("there is no test " + test.name() + ". Use "
                                + test.name().substring(0, 2) + ", which leaves out the bound itself.");
            }
        }
        if (tests.find("in").isPresent() && tests.find("match").isEmpty()) {
            throw entry.value()
                    .error("in names the paths of a search, and needs match. To allow several values, merge a"
                            + " selection for each.");
        }
        return tests.only(TESTS);
    }

    private List<Filter> compile(ViewDraft view, YamlMap where) {
        boolean isSearch = where.find("match").isPresent() && where.find("in").isPresent();
        return Errors.each(where.entries(), entry -> {
                    if (isSearch && entry.name().equals("match")) {
                        return List.of(search(view, entry.value(), where.itemsOf("in")));
                    } else if (isSearch && entry.name().equals("in")) {
                        return List.<Filter>of();
                    }
                    YamlMap tests = testsOf(entry);
                    if (tests.find("in").isPresent()) {
                        return List.of(search(view, tests.only("match", "in").require("match"), searched(view, entry)));
                    }
                    return tests(view, variables.use(view.resolve(entry.key(), entry.name())), entry);
                })
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The paths of {@code KEY: {match, in}}: the key too, if it is one. Otherwise it is only a label. */
    private List<Yaml> searched(ViewDraft view, YamlMap.Entry entry) {
        List<Yaml> paths = testsOf(entry).itemsOf("in");
        if (paths.stream().anyMatch(path -> path.name().equals(entry.name()))) {
            return paths;
        }
        try {
            view.resolve(entry.key(), entry.name());
            return Stream.concat(Stream.of(entry.key()), paths.stream()).toList();
        } catch (AppException e) {
            variables.warn(
                    entry.key(), Quoting.quote(entry.name()) + " is no path, so only those under in are searched");
            return paths;
        }
    }

    private List<Filter> tests(ViewDraft view, Meaning meaning, YamlMap.Entry entry) {
        if (!entry.value().isMap()) {
            return List.of(test(view, meaning, "equals", entry.key(), entry.value()));
        }
        YamlMap tests = testsOf(entry);
        if (tests.entries().isEmpty()) {
            throw entry.value().error("this condition tests nothing");
        }
        return Errors.each(tests.entries(), test -> {
            Filter filter = test(view, meaning, test.name(), entry.key(), test.value());
            boolean isNegated = test.name().equals("not")
                    || (test.name().equals("exists") && !test.value().bool());
            return isNegated ? new Filter.Not(filter) : filter;
        });
    }

    /** The test without its negation. */
    private Filter test(ViewDraft view, Meaning meaning, String test, Yaml path, Yaml value) {
        if (meaning instanceof Meaning.Through through) {
            return new Filter.Linked(
                    through.link(), List.of(test(through.target(), through.meaning(), test, path, value)));
        } else if (meaning instanceof Meaning.OfPrivate hidden) {
            return new PrivateFilters(variables).compile(hidden, test, path, value);
        }
        TableDraft table = view.table;
        if ((test.equals("equals") || test.equals("not"))
                && table != null
                && meaning.asKey().filter(table::isHash).isPresent()) {
            return new Filter.Compare(meaning.asTerm(path), Condition.Operator.EQUALS, variables.hash(value));
        }
        if (meaning.asKey().orElse(null) instanceof Key.Property untyped && untyped.type() == KeyType.UNTYPED) {
            KeyType type =
                    test.equals("exists") ? KeyType.PRESENCE : test.equals("within") ? KeyType.TIME : value.ownType();
            if (type != KeyType.UNTYPED && !test.equals("match")) {
                String column = SqlNames.withHash(untyped.column(), List.of(untyped, type));
                return test(
                        view,
                        Meaning.of(new Key.Property(column, type, untyped.path(), Long.BYTES)),
                        test,
                        path,
                        value);
            }
        }
        return switch (test) {
            case "exists" -> exists(meaning, path);
            case "match", "in" -> matches(view, value, List.of(path), List.of(meaning));
            case "within" -> within(meaning, path, value);
            case "lt" -> compare(meaning.asTerm(path), Condition.Operator.LESS, path, value);
            case "gt" -> compare(meaning.asTerm(path), Condition.Operator.GREATER, path, value);
            case "ieq" -> compare(caseless(meaning.asTerm(path), path), Condition.Operator.EQUALS, path, value);
            default -> compare(meaning.asTerm(path), Condition.Operator.EQUALS, path, value);
        };
    }

    private static Filter exists(Meaning meaning, Yaml path) {
        if (meaning instanceof Meaning.OfLink linked) {
            return new Filter.Linked(linked.link(), List.of());
        } else if (meaning instanceof Meaning.OfRows rows) {
            return new Filter.Finds(rows.any());
        }
        return new Filter.Present(meaning.asKey()
                .orElseThrow(() -> path.error("exists cannot test " + path.name() + ". For a number, use {gt: 0}.")));
    }

    private Filter within(Meaning meaning, Yaml path, Yaml value) {
        Key key = meaning.asKey()
                .filter(found -> found.type() == KeyType.TIME && !found.isMany())
                .orElseThrow(() -> path.error("within needs a single datetime, and " + path.name() + " is none"));
        Operand period = variables.text(ParameterType.PERIOD, value);
        if (period instanceof Operand.Literal
                && !Period.labels().contains(value.name().toLowerCase(Locale.ROOT))) {
            throw value.error(Quoting.quote(value.name()) + " is not a period."
                    + Suggestions.hint(value.name(), Period.labels()));
        }
        return new Filter.Within(key, period);
    }

    private static Term caseless(Term term, Yaml path) {
        Term converted = Variables.convert(term, KeyType.CASELESS);
        if (converted.type() != KeyType.CASELESS) {
            throw path.error("ieq compares text, and " + path.name() + " is none");
        }
        return converted;
    }

    private Filter compare(Term term, Condition.Operator operator, Yaml path, Yaml value) {
        if (term == Term.OfAccount.NAME) {
            throw path.error(
                    "_name can be searched with match, or sorted by. To name one account, use _author: $actor.");
        }
        Operand operand = variables.operand(term.type(), value);
        boolean isOrdering = operator != Condition.Operator.EQUALS;
        if (isOrdering && (term instanceof Term.Url || operand.isMany())) {
            throw value.error("lt and gt need a single value");
        } else if (term instanceof Term.Url url) {
            return new Filter.At(url.addresses(), operand);
        }
        boolean isWithUrl =
                operand instanceof Operand.Owner owner && owner.term().type() == KeyType.URL;
        return new Filter.Compare(isWithUrl ? Variables.convert(term, KeyType.URL) : term, operator, operand);
    }

    private Filter search(ViewDraft view, Yaml text, List<Yaml> paths) {
        if (paths.isEmpty()) {
            throw text.error("in names no path to search");
        }
        return matches(view, text, paths, Errors.each(paths, path -> view.resolve(path, path.name())));
    }

    private Filter matches(ViewDraft view, Yaml text, List<Yaml> paths, List<Meaning> meanings) {
        Operand operand = variables.text(ParameterType.SEARCH, text);
        if (meanings.equals(List.of(new Meaning.OfTerm(Term.OfAccount.NAME, false)))) {
            return new Filter.Matches(null, operand);
        }
        TableDraft table = view.requireTable(paths.get(0), "a search of anything but _name");
        List<SearchColumn.Source> sources = new ArrayList<>();
        for (int i = 0; i < paths.size(); i++) {
            Yaml path = paths.get(i);
            Key key = meanings.get(i)
                    .asKey()
                    .filter(found -> found.type().isText() || table.formatOf(found) == SearchColumn.Format.BLOCKS)
                    .orElseThrow(
                            () -> path.error(
                                    "match searches the record's own text, and " + path.name()
                                            + " is none. For an array of strings, add []. For rich text, name it in the table's blocks."));
            sources.add(new SearchColumn.Source(key, table.formatOf(key)));
        }
        return new Filter.Matches(new SearchColumn(SqlNames.withHash("_words", sources), sources), operand);
    }
}

package dev.weir.lexicons.compile;

import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One of the views that a selection names, with the keys that are written for it.
 *
 * @param layers the selection's own keys, which hold for all its branches, and then any of this branch
 */
record Branch(ViewDraft view, Yaml written, List<YamlMap> layers) {
    private static final int MAX_BRANCHES = 16;

    /** Reads what follows {@code kind}: a view, or a list of views and selections. Only these other keys are allowed. */
    static List<Branch> allOf(AppDraft app, YamlMap selection, String kind, String... keys) {
        String[] allowed = Stream.concat(Stream.of(kind, "where", "match", "in"), Stream.of(keys))
                .toArray(String[]::new);
        List<Yaml> items = selection.only(allowed).itemsOf(kind);
        if (items.isEmpty() || items.size() > MAX_BRANCHES) {
            throw selection.require(kind).error(kind + " takes from 1 to " + MAX_BRANCHES + " views");
        }
        return Errors.each(items, item -> {
            if (!item.isMap()) {
                return new Branch(app.view(item), item, List.of(selection));
            }
            String inner = item.map().find("list").isPresent() ? "list" : kind;
            YamlMap own = item.map()
                    .only(Stream.concat(Stream.of(inner), Stream.of(allowed).skip(1))
                            .toArray(String[]::new));
            return new Branch(app.view(own.require(inner)), item, List.of(selection, own));
        });
    }

    List<Filter> filters(Variables variables) {
        return Errors.each(layers, layer -> new FilterCompiler(variables).ofSelection(view, layer)).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The branch's own value of a key, or else the selection's. */
    Optional<Yaml> find(String key) {
        return layers.stream().flatMap(layer -> layer.find(key).stream()).reduce((outer, own) -> own);
    }

    Yaml require(String key) {
        return find(key).orElseGet(() -> layers.get(0).require(key));
    }

    Selection select(AppDraft app, Variables variables, OrderCompiler.Company company) {
        List<Yaml> items = find("order").map(Yaml::items).orElse(List.of());
        OrderCompiler orders = new OrderCompiler(app, variables);
        List<Filter> filters =
                Errors.withOthers(() -> filters(variables), () -> orders.compile(view, items, List.of(), company));
        List<Selection.Sort> order = orders.compile(view, items, filters, company);
        Rows rows = new AccessPlanner(app, variables).plan(view, filters, order);
        if (order.get(0).term() instanceof Term.Tallied && AccessPlanner.readsAll(rows)) {
            app.warn(written, "this sorts every " + view.name + " at each request: only a count by $this has an index");
        }
        return new Selection(rows, order);
    }
}

package dev.weir.lexicons.compile;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.keys.SortKey;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Compiles the queries, and adds a batch get for each view. */
record QueryCompiler(AppDraft app, Errors errors) {
    Map<String, Query> compile(Collection<YamlMap.Entry> entries) {
        Map<String, Query> queries = new LinkedHashMap<>();
        for (YamlMap.Entry entry : entries) {
            errors.attempt(() -> {
                if (!entry.name().matches("[A-Za-z][A-Za-z0-9]{0,62}")) {
                    throw entry.key()
                            .error(Quoting.quote(entry.name())
                                    + " cannot name a query: use up to 63 letters and digits, with a letter first");
                } else if (entry.name().equals("defs")) {
                    throw entry.key().error("defs is the lexicon of the views, so a query needs another name");
                }
                queries.put(entry.name(), query(entry.value().map()));
            });
        }
        for (ViewDraft view : app.views.all()) {
            errors.attempt(() -> {
                String name = batchName(view.name);
                if (name.length() > 63 || queries.putIfAbsent(name, new Query.Batch(view.name)) != null) {
                    throw view.definition
                            .source()
                            .error("the batch get of " + view.name + " is called " + name + ", and that name is "
                                    + (name.length() > 63 ? "longer than 63 characters" : "taken"));
                }
            });
        }
        return queries;
    }

    private static String batchName(String view) {
        return Arrays.stream(view.split("_", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(joining("", "get", "Batch"));
    }

    private Query query(YamlMap definition) {
        String kind = definition.kind("list", "one", "count", "sum", "group");
        if (definition.find("limit").isPresent()) {
            throw definition
                    .require("limit")
                    .error("a query has no key limit. The caller of a list or a group gives that, as ?limit=N.");
        }
        Variables variables = Variables.inQuery(app);
        return switch (kind) {
            case "list" -> new Query.Page(branches(definition, kind, variables), variables.inputs());
            case "one" -> new Query.One(branches(definition, kind, variables), variables.inputs());
            case "group" -> new Query.Group(new TallyCompiler(app, variables).group(definition), variables.inputs());
            default ->
                new Query.Aggregate(new TallyCompiler(app, variables).tally(definition, kind), variables.inputs());
        };
    }

    private List<Query.Branch> branches(YamlMap definition, String kind, Variables variables) {
        List<Branch> written = Branch.allOf(app, definition, kind, "order", "with");
        List<Query.Branch> branches = Errors.each(written, branch -> {
            Supplier<Embeds> with = () -> EmbedCompiler.compile(
                    app,
                    branch.view(),
                    branch.layers().stream()
                            .flatMap(layer -> layer.itemsOf("with").stream())
                            .toList());
            Selection selection = Errors.withOthers(() -> branch.select(app, variables, companyOf(written)), with);
            return new Query.Branch(selection, with.get());
        });
        Selection first = branches.get(0).selection();
        for (int i = 1; i < branches.size(); i++) {
            Selection other = branches.get(i).selection();
            if (!shapeOf(other).equals(shapeOf(first))) {
                throw written.get(i).written().error("merged selections need orders of the same types and directions");
            } else if (other.rows().search().isPresent()
                    != first.rows().search().isPresent()) {
                throw written.get(i)
                        .written()
                        .error("a search is merged by rank, so either every selection in it has a match, or none");
            }
        }
        return branches;
    }

    private static OrderCompiler.Company companyOf(List<Branch> branches) {
        long orders = branches.stream()
                .map(branch -> branch.find("order")
                        .map(order -> order.items().stream().map(Yaml::name).toList())
                        .orElse(List.of("-_time")))
                .distinct()
                .count();
        return orders > 1
                ? OrderCompiler.Company.MIXED
                : branches.size() > 1 ? OrderCompiler.Company.MERGED : OrderCompiler.Company.ALONE;
    }

    /** Equal for two selections whose rows can be compared. */
    private static List<String> shapeOf(Selection selection) {
        return selection.order().stream()
                .map(sort -> sort.term() instanceof Term.Stored stored && stored.key() instanceof SortKey key
                        ? key.terms().stream()
                                .map(term -> term.key().type().sqlType() + " " + term.descending())
                                .collect(joining(", ", "(", ")"))
                        : sort.type() + " " + sort.descending())
                .toList();
    }
}

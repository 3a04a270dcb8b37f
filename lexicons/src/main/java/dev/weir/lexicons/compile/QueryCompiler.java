package dev.weir.lexicons.compile;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.plan.Embeds;
import dev.weir.lexicons.plan.Field;
import dev.weir.lexicons.plan.KeyType;
import dev.weir.lexicons.plan.Query;
import dev.weir.lexicons.plan.Selection;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Compiles the queries, and adds a batch get for each view. */
final class QueryCompiler {
    private static final int MAX_EMBED_DEPTH = 3;

    private final Names<ViewDraft> views;
    private final Names<TableDraft> tables;

    QueryCompiler(Names<ViewDraft> views, Names<TableDraft> tables) {
        this.views = views;
        this.tables = tables;
    }

    Map<String, Query> compile(Collection<YamlMap.Entry> entries, Errors errors) {
        Map<String, Query> queries = new LinkedHashMap<>();
        for (YamlMap.Entry entry : entries) {
            errors.attempt(() -> {
                if (!entry.name().matches("[A-Za-z][A-Za-z0-9]{0,62}")) {
                    throw entry.key()
                            .error(Quoting.quote(entry.name())
                                    + " cannot name a query: use up to 63 letters and digits, with a letter first");
                }
                queries.put(entry.name(), query(entry.value().map()));
            });
        }
        for (ViewDraft view : views.all()) {
            errors.attempt(() -> {
                String name = batchName(view.name);
                if (queries.putIfAbsent(name, new Query.Batch(view.name)) != null) {
                    throw view.definition
                            .source()
                            .error("the batch get of " + view.name + " is called " + name + ", and that name is taken");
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
        String kind = definition.kind("list", "one", "count", "sum");
        ViewDraft view = ViewCompiler.viewNamed(definition.require(kind), views, tables);
        Map<String, KeyType> parameters = new LinkedHashMap<>();
        ConditionCompiler conditions = ConditionCompiler.inQuery(parameters);
        if (kind.equals("count") || kind.equals("sum")) {
            YamlMap checked =
                    kind.equals("sum") ? definition.only("sum", "of", "where") : definition.only("count", "where");
            return new Query.Aggregate(SelectionCompiler.tally(view, checked, conditions), parameters);
        }
        Selection selection =
                SelectionCompiler.select(view, definition.only(kind, "where", "order", "with"), conditions);
        Embeds with = new Embeds(new LinkedHashMap<>());
        definition.itemsOf("with").forEach(item -> embed(view, item, with));
        return kind.equals("list")
                ? new Query.Page(selection, with, parameters)
                : new Query.One(selection, with, parameters);
    }

    /** Adds one item of {@code with}. A dot goes on into the embedded view: {@code tracks.featured}. */
    private void embed(ViewDraft start, Yaml item, Embeds root) {
        String[] names = item.name().split("\\.", -1);
        if (names.length > MAX_EMBED_DEPTH) {
            throw item.error("views may be embedded at most " + MAX_EMBED_DEPTH + " deep");
        }
        ViewDraft view = start;
        Embeds embeds = root;
        for (String name : names) {
            Field field = view.fields.get(name, item);
            if (field instanceof Field.Link link) {
                view = views.get(link.view(), item);
            } else if (field instanceof Field.One one) {
                view = views.get(one.selection().view(), item);
            } else {
                throw item.error(name + " is a number, which is always returned. Leave it out of with.");
            }
            embeds = embeds.fields().computeIfAbsent(name, unused -> new Embeds(new LinkedHashMap<>()));
        }
    }
}

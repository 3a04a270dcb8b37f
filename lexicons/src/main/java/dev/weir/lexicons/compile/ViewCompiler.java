package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.plan.Condition;
import dev.weir.lexicons.plan.Field;
import dev.weir.lexicons.plan.Key;
import dev.weir.lexicons.plan.KeyType;
import dev.weir.lexicons.plan.RecordPath;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Compiles the views. They may refer to each other in any order, so it takes a pass for each layer of them. */
final class ViewCompiler {
    private static final Set<String> WIRE_NAMES = Set.of("uri", "cid", "author", "record", "indexedAt", "labels");
    private static final Set<String> ACCOUNT_WIRE_NAMES = Set.of("did", "handle", "displayName", "avatar", "labels");

    private final Names<TableDraft> tables;
    private final Errors errors;
    private final Names<ViewDraft> views = new Names<>("view");

    private ViewCompiler(Names<TableDraft> tables, Errors errors) {
        this.tables = tables;
        this.errors = errors;
    }

    static Names<ViewDraft> compile(YamlMap section, Names<TableDraft> tables, Errors errors) {
        ViewCompiler compiler = new ViewCompiler(tables, errors);
        section.entries()
                .forEach(entry -> errors.attempt(
                        () -> compiler.views.define(entry.name(), () -> compiler.declare(entry, section))));
        compiler.views.all().forEach(view -> compiler.defineFields(view, true));
        compiler.views.all().forEach(view -> errors.attempt(() -> defineMembership(view)));
        compiler.views.all().forEach(view -> compiler.defineFields(view, false));
        return compiler.views;
    }

    private ViewDraft declare(YamlMap.Entry entry, YamlMap section) {
        YamlMap definition = withBases(entry, section, new LinkedHashSet<>());
        Yaml of = definition.require("of");
        return new ViewDraft(
                entry.identifier("view"), of.name().equals(ViewDraft.ACCOUNT) ? null : tables.get(of), definition);
    }

    private static YamlMap withBases(YamlMap.Entry entry, YamlMap section, Set<String> chain) {
        YamlMap own = entry.value().map().only("of", "extends", "where", "unique", "fields");
        Yaml base = own.find("extends").orElse(null);
        if (base == null) {
            return own;
        }
        if (!chain.add(entry.name())) {
            throw base.error("views extend each other in a circle: " + String.join(", ", chain));
        }
        YamlMap.Entry extended = section.byName().get(base.name());
        if (extended == null) {
            throw base.error("there is no view " + Quoting.quote(base.name()) + "."
                    + Suggestions.hint(base.name(), section.byName().keySet()));
        }
        return own.over(withBases(extended, section, chain));
    }

    private static void defineMembership(ViewDraft view) {
        List<Condition> where = ConditionCompiler.inView().compile(view, view.definition);
        List<Key> unique = view.definition.itemsOf("unique").stream()
                .map(item -> view.singleKey(item, item.name()))
                .toList();
        if (!unique.isEmpty() && !unique.contains(Key.Builtin.AUTHOR)) {
            throw view.definition
                    .require("unique")
                    .error("unique must include _author, so that no account can push out another's record");
        }
        if (unique.stream().anyMatch(key -> key.type() == KeyType.PRESENCE)) {
            throw view.definition
                    .require("unique")
                    .error("an object, an array, a blob or bytes cannot be part of unique");
        }
        if (!where.isEmpty() || !unique.isEmpty()) {
            view.membership = view.requireTable(view.definition.source(), "where or unique")
                    .membership(where, unique);
        }
    }

    /** Links come first, because the conditions of everything else may name them. */
    private void defineFields(ViewDraft view, boolean links) {
        for (YamlMap.Entry entry : view.definition.entriesOf("fields")) {
            errors.attempt(() -> {
                if (view.isLink(entry.name()) == links) {
                    view.fields.define(entry.name(), () -> field(view, entry));
                }
            });
        }
    }

    private Field field(ViewDraft view, YamlMap.Entry entry) {
        String name = entry.identifier("field");
        if ((view.table == null ? ACCOUNT_WIRE_NAMES : WIRE_NAMES).contains(name)) {
            throw entry.key().error("every view already returns " + name + ", so a field needs another name");
        }
        YamlMap definition = entry.value().map();
        String kind = definition.kind("link", "one", "count", "sum");
        Yaml subject = definition.require(kind);
        if (kind.equals("link")) {
            return link(view, name, definition.only("link", "to", "sameAuthor", "limit"));
        }
        if (kind.equals("count")
                && view.isLink(subject.name())
                && definition.find("where").isEmpty()) {
            definition.only("count");
            return new Field.LinkCount(name, view.link(subject.name()));
        }
        ViewDraft other = viewNamed(subject, views, tables);
        ConditionCompiler conditions = ConditionCompiler.inField(view);
        return switch (kind) {
            case "one" ->
                new Field.One(
                        name, SelectionCompiler.select(other, definition.only("one", "where", "order"), conditions));
            case "count" ->
                new Field.Aggregate(
                        name, SelectionCompiler.tally(other, definition.only("count", "where"), conditions));
            default ->
                new Field.Aggregate(
                        name, SelectionCompiler.tally(other, definition.only("sum", "of", "where"), conditions));
        };
    }

    private Field link(ViewDraft view, String name, YamlMap definition) {
        Yaml written = definition.require("link");
        ViewDraft target = viewNamed(definition.require("to"), views, tables);
        RecordPath path = view.requireTable(written, "a link").paths.link(written);
        boolean sameAuthor = definition.find("sameAuthor").map(Yaml::bool).orElse(false);
        long limit = definition.find("limit").map(Yaml::integer).orElse((long) Integer.MAX_VALUE);
        if (limit < 1 || limit > Integer.MAX_VALUE) {
            throw definition.require("limit").error("a limit must be between 1 and " + Integer.MAX_VALUE);
        }
        KeyType type = target.identity().type();
        String column = SqlNames.withHash("_link_" + path, List.of(path, type, sameAuthor));
        return new Field.Link(name, new Key.Link(column, type, path, sameAuthor), target.name, (int) limit);
    }

    /** Naming a table where a view belongs is the commonest slip, so it gets its own message. */
    static ViewDraft viewNamed(Yaml reference, Names<ViewDraft> views, Names<TableDraft> tables) {
        String name = reference.name();
        if (!views.has(name) && (tables.has(name) || name.equals(ViewDraft.ACCOUNT))) {
            throw reference.error(
                    name + " is a table, and a view is needed here. Declare one with {of: " + name + "}.");
        }
        return views.get(reference);
    }
}

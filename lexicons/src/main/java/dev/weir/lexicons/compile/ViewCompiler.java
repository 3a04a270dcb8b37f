package dev.weir.lexicons.compile;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Compiles the views. They may refer to each other in any order, so it takes a pass for each layer of them. */
record ViewCompiler(AppDraft app, Errors errors) {
    private static final String[] KEYS = {"of", "extends", "where", "unique", "omit", "url", "fields"};

    void compile(YamlMap section) {
        section.entries()
                .forEach(entry -> errors.attempt(() -> app.views.define(entry.name(), () -> declare(entry, section))));
        for (ViewDraft view : app.views.all()) {
            errors.attempt(() -> defineMemberships(view));
            errors.attempt(
                    () -> view.omitted = Errors.each(view.definition.itemsOf("omit"), item -> omitted(view, item)));
        }
        app.views
                .all()
                .forEach(view -> errors.attempt(() -> view.addresses =
                        Errors.each(view.definition.itemsOf("url"), url -> UrlCompiler.compile(view, url))));
        app.views
                .all()
                .forEach(view -> view.definition
                        .entriesOf("fields")
                        .forEach(entry -> errors.attempt(() -> view.fields.get(entry.key()))));
    }

    private ViewDraft declare(YamlMap.Entry entry, YamlMap section) {
        String name = entry.identifier("view");
        if (name.equals("main")) {
            throw entry.key().error("no $type may end in #main, so a view needs another name");
        }
        YamlMap own = entry.value().map();
        errors.attempt(() -> own.only(KEYS));
        YamlMap definition = withBases(entry, section, new LinkedHashSet<>());
        Yaml of = definition.require("of");
        ViewDraft view =
                new ViewDraft(app, name, of.name().equals(ViewDraft.ACCOUNT) ? null : app.tables.get(of), definition);
        definition
                .entriesOf("fields")
                .forEach(field -> view.fields.declare(field.name(), () -> new FieldCompiler(app, view).compile(field)));
        return view;
    }

    private static YamlMap withBases(YamlMap.Entry entry, YamlMap section, Set<String> chain) {
        YamlMap own = entry.value().map();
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

    /** What the public sees is settled among public records, so a draft never takes the place of one. */
    private void defineMemberships(ViewDraft view) {
        if (view.table == null) {
            Stream.of("where", "unique")
                    .forEach(key -> view.definition.find(key).ifPresent(found -> view.requireTable(found, key)));
            return;
        }
        List<Condition> where = Errors.withOthers(
                () -> view.definition
                        .find("where")
                        .map(conditions -> new FilterCompiler(Variables.none(app))
                                .ofRecord(view, conditions, "a view's own where"))
                        .orElse(List.of()),
                () -> unique(view));
        List<Key> unique = unique(view);
        view.ownMembership = view.table.membership(where, unique);
        view.membership = view.table.membership(
                Stream.concat(view.table.publicWhere().stream(), where.stream()).toList(), unique);
    }

    private static List<Key> unique(ViewDraft view) {
        List<Key> keys = Errors.each(view.definition.itemsOf("unique"), item -> {
            Key key = view.recordKey(item, item.name(), "unique");
            if (key.type() == KeyType.PRESENCE || key.isMany()) {
                throw item.error("an object, an array, a blob or bytes cannot be part of unique");
            }
            return key;
        });
        if (!keys.isEmpty() && !keys.contains(Key.Builtin.AUTHOR)) {
            throw view.definition
                    .require("unique")
                    .error("unique must include _author, so that no account can push out another's record");
        }
        return keys;
    }

    private static RecordPath omitted(ViewDraft view, Yaml item) {
        return view.requireTable(item, "omit")
                .paths
                .key(item, item.name(), List.of())
                .path();
    }
}

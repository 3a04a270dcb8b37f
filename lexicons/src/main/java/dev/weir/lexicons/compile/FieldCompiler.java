package dev.weir.lexicons.compile;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Link;
import dev.weir.lexicons.queries.Selection;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Compiles the fields of one view. */
record FieldCompiler(AppDraft app, ViewDraft view) {
    private static final Set<String> WIRE_NAMES = Set.of("uri", "cid", "author", "record", "indexedAt", "labels");
    private static final Set<String> STUB_WIRE_NAMES = Set.of("access", "contentCid");
    private static final Set<String> ACCOUNT_WIRE_NAMES = Set.of("did", "handle", "displayName", "avatar", "labels");

    Field compile(YamlMap.Entry entry) {
        String name = entry.identifier("field");
        if ((view.table == null ? ACCOUNT_WIRE_NAMES : WIRE_NAMES).contains(name)) {
            throw entry.key().error("every view already returns " + name + ", so a field needs another name");
        }
        if (view.table != null && view.table.stubs().isOn() && STUB_WIRE_NAMES.contains(name)) {
            throw entry.key().error("a view of stubs already returns " + name + ", so a field needs another name");
        }
        YamlMap definition = entry.value().map();
        String kind = definition.kind("link", "one", "has", "count", "sum", "check", "media");
        Yaml subject = definition.require(kind);
        if (kind.equals("link")) {
            return new Field.Linked(name, link(definition.only("link", "to", "sameAuthor", "limit")));
        } else if (kind.equals("media")) {
            return new Field.Address(name, new MediaCompiler(app, view).compile(definition.only("media", "where")));
        } else if (kind.equals("check")) {
            definition.only("check");
            view.requireTable(subject, "a check");
            if (!subject.name().equals("attestation")) {
                throw subject.error("the only check is attestation");
            }
            return new Field.Attested(name);
        } else if (kind.equals("count")
                && subject.isScalar()
                && view.isLink(subject.name())
                && (definition.find("where").isEmpty() || !app.views.has(subject.name()))) {
            definition.only("count");
            return new Field.LinkCount(name, (Field.Linked) view.fields.get(subject));
        }
        Variables variables = Variables.inField(app, view);
        if (kind.equals("count") || kind.equals("sum")) {
            Tally tally = new TallyCompiler(app, variables).tally(definition, kind);
            return new Field.Aggregate(name, tally, variables.needsViewer());
        }
        List<Selection> selections = Errors.each(
                Branch.allOf(app, definition, kind, "order"),
                branch -> branch.select(app, variables, OrderCompiler.Company.ALONE));
        if (kind.equals("has")) {
            return new Field.Has(name, selections, variables.needsViewer());
        } else if (selections.size() > 1) {
            throw subject.error("a one field takes a single view");
        }
        return new Field.One(name, selections.get(0), variables.needsViewer());
    }

    private Link link(YamlMap definition) {
        Yaml written = definition.require("link");
        Supplier<RecordPath> resolved =
                () -> view.requireTable(written, "a link").paths.link(written);
        ViewDraft target = Errors.withOthers(() -> app.view(definition.require("to")), resolved);
        boolean sameAuthor = definition.find("sameAuthor").map(Yaml::bool).orElse(false);
        long limit = definition.find("limit").map(Yaml::integer).orElse((long) Integer.MAX_VALUE);
        if (limit < 1 || limit > Integer.MAX_VALUE) {
            throw definition.require("limit").error("a limit must be between 1 and " + Integer.MAX_VALUE);
        }
        RecordPath path = resolved.get();
        KeyType type = target.identity().type();
        String column = SqlNames.withHash("_link_" + path, List.of(path, type, sameAuthor));
        return new Link(new Key.Link(column, type, path, sameAuthor), target.name, (int) limit);
    }
}

package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.LexiconLoader;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.Layout;
import dev.weir.lexicons.plan.Query;
import dev.weir.lexicons.plan.Table;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.schema.LexiconSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns an app's files into its plan. It does no I/O. */
public final class AppCompiler {
    private final AppFiles files;
    private final List<Problem> warnings = new ArrayList<>();
    private final Errors errors = new Errors();
    private final Names<TableDraft> tables = new Names<>("table");

    private AppCompiler(AppFiles files) {
        this.files = files;
    }

    /**
     * Compiles an app.
     *
     * @throws AppException with every error that it has
     */
    public static AppPlan compile(AppFiles files) {
        return new AppCompiler(files).compile();
    }

    private AppPlan compile() {
        LexiconSet lexicons = LexiconLoader.load(files, warnings::add);
        YamlMap app = Yaml.parse(files.appFile()).map().only("namespace", "profile", "tables", "views", "queries");
        declareTables(app.require("tables"), lexicons);
        Names<ViewDraft> views = app.find("views")
                .map(section -> ViewCompiler.compile(section.map(), tables, errors))
                .orElse(new Names<>("view"));
        Map<String, Query> queries = new QueryCompiler(views, tables).compile(app.entriesOf("queries"), errors);
        errors.attempt(() -> checkNamespace(app, !queries.isEmpty()));
        errors.attempt(() -> app.find("profile").ifPresent(tables::get));
        errors.throwIfAny(warnings);

        Map<String, Table> built = new LinkedHashMap<>();
        tables.all().forEach(table -> built.put(table.name, table.build(warnings::add)));
        Map<String, View> builtViews = new LinkedHashMap<>();
        views.all()
                .forEach(view -> builtViews.put(
                        view.name,
                        new View(
                                view.name,
                                view.table == null ? null : built.get(view.table.name),
                                view.membership,
                                List.copyOf(view.fields.all()))));
        return new AppPlan(
                files,
                app.find("namespace").map(Yaml::name).orElse(""),
                lexicons,
                List.copyOf(built.values()),
                builtViews,
                queries,
                app.find("profile").map(profile -> built.get(profile.name())).orElse(null),
                fingerprint(built.values(), lexicons),
                List.copyOf(warnings));
    }

    private void declareTables(Yaml section, LexiconSet lexicons) {
        YamlMap entries = section.map();
        if (entries.entries().isEmpty()) {
            throw section.error("an app needs at least one table, such as posts: com.example.post");
        }
        Map<String, String> sqlNames = SqlNames.assign(entries.byName().keySet());
        for (YamlMap.Entry entry : entries.entries()) {
            errors.attempt(() -> tables.define(
                    entry.name(), () -> new TableDraft(entry, requireNonNull(sqlNames.get(entry.name())), lexicons)));
        }
    }

    private static void checkNamespace(YamlMap app, boolean isNeeded) {
        Yaml namespace =
                isNeeded ? app.require("namespace") : app.find("namespace").orElse(null);
        if (namespace != null && !Nsid.isValid(namespace.name() + ".defs")) {
            throw namespace.error(Quoting.quote(namespace.name())
                    + " cannot be a namespace: use a reversed domain that you own, such as com.example.app");
        }
    }

    /** Covers all that decides what is stored: the tables' layout, and every lexicon that validation can reach. */
    private static String fingerprint(Collection<Table> tables, LexiconSet lexicons) {
        List<Object> parts = new ArrayList<>(List.of(Layout.VERSION));
        for (Table table :
                tables.stream().sorted(Comparator.comparing(Table::name)).toList()) {
            parts.addAll(List.of(
                    table.name(),
                    table.sqlName(),
                    table.collection(),
                    table.relaxed(),
                    table.time(),
                    table.columns(),
                    table.keys(),
                    table.sortKeys(),
                    table.memberships(),
                    table.counters(),
                    table.indexes()));
            lexicons.reachableFrom(table.collection())
                    .forEach(lexicon -> parts.add(lexicon.id() + "=" + lexicon.structure()));
        }
        return Sha256.hex(parts.toString());
    }
}

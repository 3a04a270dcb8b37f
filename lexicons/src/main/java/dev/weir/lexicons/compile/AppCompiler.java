package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.LexiconLoader;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.pages.PagePlan;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.tables.Table;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns an app's files into its plan. It does no I/O. */
public final class AppCompiler {
    private final AppFiles files;
    private final List<Problem> warnings = new ArrayList<>();
    private final Errors errors = new Errors();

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

    /** The names of the environments that an app declares. */
    public static Set<String> environmentsOf(AppFiles files) {
        return Environment.allOf(Yaml.parse(files.appFile()).map()).keySet();
    }

    /**
     * The app as it is in one of its environments. With a namespace of its own there, it is an app of its own, and has
     * the environment at the end of its name.
     *
     * @throws AppException if it has no such environment
     */
    public static AppFiles inEnvironment(AppFiles files, String name) {
        AppFiles chosen = files.inEnvironment(name, files.name());
        return environment(chosen, Yaml.parse(files.appFile()).map()).namespace() == null
                ? chosen
                : files.inEnvironment(name, files.name() + '_' + name);
    }

    private static Environment environment(AppFiles files, YamlMap app) {
        Map<String, Environment> all = Environment.allOf(app);
        return files.environment()
                .map(name -> Optional.ofNullable(all.get(name))
                        .orElseThrow(() -> app.find("environments")
                                .orElse(app.source())
                                .error("there is no environment " + Quoting.quote(name) + "."
                                        + Suggestions.hint(name, all.keySet()))))
                .orElse(Environment.NONE);
    }

    private AppPlan compile() {
        YamlMap file = Yaml.parse(files.appFile()).map();
        errors.attempt(() -> file.only(
                "namespace",
                "profile",
                "sensitive",
                "mediaOrigins",
                "environments",
                "tables",
                "views",
                "queries",
                "writes",
                "pages",
                "include"));
        Environment environment = errors.attempt(() -> environment(files, file), Environment.NONE);
        LexiconSet lexicons = LexiconLoader.load(files, environment::rename, warnings::add);
        AppDraft app = new AppDraft(environment);
        errors.attempt(() -> app.mediaOrigins = MediaCompiler.origins(file));
        app.sensitive = errors.attempt(() -> SensitiveLabels.read(file), List.of());
        errors.attempt(() -> declareTables(app, file.require("tables"), lexicons));
        if (app.tables.names().isEmpty()) {
            errors.throwIfAny(warnings); // every view would be an error too
        }
        errors.attempt(() -> file.find("views").ifPresent(views -> new ViewCompiler(app, errors).compile(views.map())));
        Map<String, Query> queries =
                errors.attempt(() -> new QueryCompiler(app, errors).compile(file.entriesOf("queries")), Map.of());
        String namespace = errors.attempt(
                () -> namespace(
                        file,
                        environment,
                        !queries.isEmpty() || file.find("writes").isPresent()),
                "");
        WritesCompiler writes = new WritesCompiler(app, lexicons);
        writes.read(file, namespace, errors);
        errors.attempt(() -> file.find("profile").ifPresent(app.tables::get));
        PagePlan pages = errors.attempt(() -> new PagesCompiler(app, lexicons, errors).compile(file), PagePlan.NONE);
        errors.throwIfAny(warnings);
        warnings.addAll(app.warnings());

        Map<String, Table> tables = new LinkedHashMap<>();
        app.tables.all().forEach(table -> tables.put(table.name, table.build(warnings::add)));
        Map<String, View> views = new LinkedHashMap<>();
        for (ViewDraft view : app.views.all()) {
            Table table = view.table == null ? null : tables.get(view.table.name);
            views.put(
                    view.name,
                    new View(view.name, table, view.membership, view.ownMembership, view.omitted, view.fields.all()));
        }
        Table profile =
                file.find("profile").map(name -> tables.get(name.name())).orElse(null);
        return new AppPlan(
                files,
                namespace,
                lexicons,
                List.copyOf(tables.values()),
                app.extras(),
                views,
                queries,
                writes.build(tables),
                profile,
                app.mediaOrigins,
                pages,
                Fingerprint.of(tables.values(), app.extras(), profile, lexicons),
                List.copyOf(warnings));
    }

    private void declareTables(AppDraft app, Yaml section, LexiconSet lexicons) {
        YamlMap entries = section.map();
        if (entries.entries().isEmpty()) {
            throw section.error("an app needs at least one table, such as posts: com.example.post");
        }
        Map<String, String> sqlNames = SqlNames.assign(entries.byName().keySet());
        for (YamlMap.Entry entry : entries.entries()) {
            String sqlName = requireNonNull(sqlNames.get(entry.name()));
            errors.attempt(() -> app.tables.define(
                    entry.name(), () -> new TableDraft(TableOptions.read(app, entry, lexicons, errors), sqlName)));
        }
        for (TableDraft table : app.tables.all()) {
            errors.attempt(() -> table.compileConditions(app));
        }
    }

    private static String namespace(YamlMap file, Environment environment, boolean isNeeded) {
        Optional<Yaml> written = Optional.ofNullable(environment.namespace())
                .or(() -> isNeeded ? Optional.of(file.require("namespace")) : file.find("namespace"));
        written.filter(namespace -> !Nsid.isValid(namespace.name() + ".defs")).ifPresent(namespace -> {
            throw namespace.error(Quoting.quote(namespace.name())
                    + " cannot be a namespace: use a reversed domain that you own, such as com.example.app");
        });
        return written.map(Yaml::name).orElse("");
    }
}

package dev.weir.indexer.generations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.indexer.fit.FitCheck;
import dev.weir.indexer.tables.BuiltApp;
import dev.weir.indexer.tables.GenerationSchema;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.catalog.AppDefinition;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Puts apps into the catalog. Each role finds them there. */
public final class Installer {
    private static final Logger LOG = LoggerFactory.getLogger(Installer.class);

    private final Database database;

    public Installer(Database database) {
        this.database = database;
    }

    /**
     * Makes this plan the one that its app is served by: at once if its tables are the live ones, or if the app is new,
     * and otherwise when they have been built from the log.
     *
     * @throws AppException if another app has its namespace
     */
    public void install(AppPlan plan) {
        requireNamespace(plan);
        logFit(plan);
        install(plan, Generation.State.LIVE);
    }

    /** The same beside roles that are running, so that even a new app is served only when its tables are built. */
    public void installBeside(AppPlan plan) {
        install(plan, Generation.State.BUILDING);
    }

    private void install(AppPlan plan, Generation.State ifNew) {
        database.run(sql -> {
            Catalog catalog = new Catalog(sql, database.prefix()).locked();
            requireNamespace(plan, catalog);
            catalog.setRemoved(plan.name(), false);
            install(sql, catalog, plan, ifNew);
        });
    }

    /** Installs an app that nobody asked for by name, unless it was removed or a user's own has its name or namespace. */
    public void offer(AppPlan plan) {
        if (database.call(sql -> isWelcome(plan, new Catalog(sql, database.prefix())))) {
            logFit(plan);
        }
        database.run(sql -> {
            Catalog catalog = new Catalog(sql, database.prefix()).locked();
            if (isWelcome(plan, catalog)) {
                install(sql, catalog, plan, Generation.State.LIVE);
            }
        });
    }

    /** Offers all of these at once if there is no app yet, and says whether there was none. */
    public boolean offerAsFirst(List<AppPlan> plans) {
        return database.call(sql -> {
            Catalog catalog = new Catalog(sql, database.prefix()).locked();
            boolean isFirst = catalog.current().isEmpty();
            plans.stream()
                    .filter(plan -> isFirst && isWelcome(plan, catalog))
                    .forEach(plan -> install(sql, catalog, plan, Generation.State.LIVE));
            return isFirst;
        });
    }

    private static boolean isWelcome(AppPlan plan, Catalog catalog) {
        return !catalog.isRemoved(plan.name())
                && !catalog.isUsersOwn(plan.name())
                && rivalOf(plan, catalog).isEmpty();
    }

    private void logFit(AppPlan plan) {
        database.call(sql -> new Catalog(sql, database.prefix()).find(plan.name(), Generation.State.LIVE))
                .filter(live -> !live.fingerprint().equals(plan.fingerprint()))
                .flatMap(live -> BuiltApp.load(database, live))
                .map(live -> new FitCheck(database, plan, new StopSignal(), (done, total) -> {}).measure(List.of(live)))
                .orElse(List.of())
                .forEach(fit -> fit.describe()
                        .lines()
                        .forEach(line -> LOG.atLevel(fit.failing() > 0 ? Level.WARN : Level.INFO)
                                .log("{}", line)));
    }

    /** Throws an {@link AppException} if another app has the plan's namespace. */
    public void requireNamespace(AppPlan plan) {
        database.run(sql -> requireNamespace(plan, new Catalog(sql, database.prefix())));
    }

    private static void requireNamespace(AppPlan plan, Catalog catalog) {
        rivalOf(plan, catalog).ifPresent(rival -> {
            throw new AppException(new Problem(
                    AppFiles.APP_FILE,
                    0,
                    "the namespace " + plan.namespace() + " belongs to the app " + rival.app() + ", so " + plan.name()
                            + " needs another. To replace " + rival.app()
                            + " instead, give the folder that name, or first run weir remove " + rival.app()));
        });
    }

    /**
     * Retires an app's generations, which are then dropped like any that have been replaced.
     *
     * @throws IllegalArgumentException if there is no such app
     */
    public void remove(String app) {
        database.run(sql -> {
            Catalog catalog = new Catalog(sql, database.prefix()).locked();
            List<Generation> own = catalog.current().stream()
                    .filter(generation -> generation.app().equals(app))
                    .toList();
            if (own.isEmpty()) {
                throw noSuchApp(app, catalog);
            }
            own.forEach(generation -> catalog.move(generation, Generation.State.RETIRED));
            catalog.setRemoved(app, true);
        });
    }

    private static IllegalArgumentException noSuchApp(String app, Catalog catalog) {
        return new IllegalArgumentException("There is no app " + Quoting.quote(app) + "."
                + Suggestions.hint(
                        app,
                        catalog.current().stream()
                                .map(Generation::app)
                                .distinct()
                                .toList()));
    }

    private static Optional<Generation> rivalOf(AppPlan plan, Catalog catalog) {
        return catalog.current().stream()
                .filter(other -> !plan.namespace().isEmpty()
                        && other.namespace().equals(plan.namespace())
                        && !other.app().equals(plan.name()))
                .findFirst();
    }

    private static void install(Sql sql, Catalog catalog, AppPlan plan, Generation.State ifNew) {
        Optional<Generation> live = catalog.find(plan.name(), Generation.State.LIVE);
        Optional<Generation> building = catalog.find(plan.name(), Generation.State.BUILDING);
        List<Generation> fitting = Stream.concat(live.stream(), building.stream())
                .filter(generation -> generation.fingerprint().equals(plan.fingerprint()))
                .toList();
        building.filter(generation -> !fitting.contains(generation))
                .ifPresent(outdated -> catalog.move(outdated, Generation.State.RETIRED));
        if (!fitting.isEmpty()) {
            fitting.forEach(generation -> catalog.revise(generation, definitionOf(plan)));
            return;
        }
        add(sql, catalog, plan, live.isEmpty() ? ifNew : Generation.State.BUILDING);
        if (live.isPresent()) {
            LOG.info("The tables of {} have changed. New ones are being built from the log.", plan.name());
        }
    }

    /**
     * The generation that is being built for an app, which is started if there is none.
     *
     * @throws IllegalArgumentException if there is no such app
     */
    Generation rebuild(String app) {
        return database.call(sql -> {
            Catalog catalog = new Catalog(sql, database.prefix()).locked();
            Generation live = catalog.find(app, Generation.State.LIVE).orElseThrow(() -> noSuchApp(app, catalog));
            return catalog.find(app, Generation.State.BUILDING).orElseGet(() -> addCopy(sql, catalog, live));
        });
    }

    /** Starts a successor if the generation, which is its app's newest, can no longer be brought up to date. */
    public void replaceIfStale(Generation generation) {
        database.run(sql -> {
            if (!ReaderOffsets.isStale(sql, generation.reader())) {
                return;
            }
            Catalog catalog = new Catalog(sql, database.prefix()).locked();
            List<Generation> own = catalog.current().stream()
                    .filter(other -> other.app().equals(generation.app()))
                    .toList();
            if (!own.isEmpty() && own.get(own.size() - 1).equals(generation)) {
                LOG.warn(
                        "The tables of {} may hold what the log no longer does. New ones are being built.",
                        generation.app());
                if (generation.state() == Generation.State.BUILDING) {
                    catalog.move(generation, Generation.State.RETIRED);
                }
                addCopy(sql, catalog, generation);
            }
        });
    }

    private static Generation addCopy(Sql sql, Catalog catalog, Generation original) {
        return add(
                sql,
                catalog,
                AppCompiler.compile(new AppFiles(original.app(), catalog.files(original))),
                Generation.State.BUILDING);
    }

    private static Generation add(Sql sql, Catalog catalog, AppPlan plan, Generation.State state) {
        Generation added = catalog.add(definitionOf(plan), state);
        GenerationSchema.create(sql, added.schema(), plan);
        return added;
    }

    private static AppDefinition definitionOf(AppPlan plan) {
        Map<Boolean, Set<Nsid>> byCompanion = plan.tables().stream()
                .collect(Collectors.partitioningBy(
                        Table::companion, Collectors.mapping(Table::collection, Collectors.toSet())));
        return new AppDefinition(
                plan.name(),
                plan.namespace(),
                plan.files().withoutEnvironment().equals(Bundled.apps().get(plan.name())),
                plan.fingerprint(),
                new Wanted(byCompanion.getOrDefault(false, Set.of()), byCompanion.getOrDefault(true, Set.of())),
                plan.files().files());
    }
}

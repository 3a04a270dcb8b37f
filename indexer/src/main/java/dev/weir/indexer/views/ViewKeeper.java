package dev.weir.indexer.views;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.indexer.tables.BuiltApp;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the views follow the live generations. Each view has a transaction of its own, so one that is held up holds up
 * no other. It never cascades: what is in the way is stored with the view, and tried again.
 */
public final class ViewKeeper {
    private static final Logger LOG = LoggerFactory.getLogger(ViewKeeper.class);
    private static final Duration GLANCE = Duration.ofMillis(50);
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    /** For views that somebody has dropped. */
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(10);

    /** New readers of a view queue behind a change that waits, so it does not wait long. */
    private static final String LOCK_LIMIT = "SET LOCAL lock_timeout = '100ms'";

    private final Database database;
    private final Map<Generation, Optional<BuiltApp>> apps = new HashMap<>();
    private volatile List<Generation> noticed = List.of();

    public ViewKeeper(Database database) {
        this.database = database;
    }

    /** Tells it what the catalog holds, so that it need not ask all the time itself. */
    public void notice(List<Generation> current) {
        noticed = current;
    }

    public void run(StopSignal stop) {
        List<Generation> handled = null;
        long next = 0;
        do {
            if (!noticed.equals(handled) || System.nanoTime() - next >= 0) {
                handled = noticed;
                keep();
                boolean isHeldUp =
                        database.call(sql -> new SqlViews(sql).all()).stream().anyMatch(view -> view.problem() != null);
                next = System.nanoTime() + (isHeldUp ? RETRY_INTERVAL : CHECK_INTERVAL).toNanos();
            }
        } while (stop.pause(GLANCE));
    }

    private void keep() {
        List<Generation> live = database.call(sql -> new Catalog(sql, database.prefix()).current()).stream()
                .filter(generation -> generation.state() == Generation.State.LIVE)
                .toList();
        List<SqlViews.View> known = database.call(sql -> new SqlViews(sql).all());
        apps.keySet().retainAll(live);
        for (Generation generation : live) {
            // Tables that another version of Weir has laid out keep the views that they have, until they are replaced.
            apps.computeIfAbsent(generation, unused -> BuiltApp.load(database, generation))
                    .filter(app -> app.plan().fingerprint().equals(generation.fingerprint()))
                    .ifPresent(app -> keep(app, known));
            database.run(sql -> new SqlViews(sql).noteVisited(generation));
        }
        known.stream()
                .filter(view ->
                        live.stream().noneMatch(generation -> generation.app().equals(view.app())))
                .forEach(view -> drop(view, null));
    }

    private void keep(BuiltApp app, List<SqlViews.View> known) {
        Map<String, SqlViews.View> own = new HashMap<>();
        known.stream().filter(view -> view.app().equals(app.plan().name())).forEach(view -> own.put(view.name(), view));
        for (Table table : app.plan().tables()) {
            SqlViews.View view = own.remove(table.sqlName());
            if (view == null || view.generation() != app.generation().id() || view.problem() != null) {
                point(app, table);
            }
        }
        own.values().forEach(view -> drop(view, app.generation()));
    }

    private void point(BuiltApp app, Table table) {
        String name = app.plan().name();
        change(name, table.sqlName(), app.generation(), "cannot follow the live tables", (sql, view) -> {
            TableView definition = new TableView(sql, view.schema(), app, table);
            if (view.exists()) {
                definition.replace();
            } else {
                new ViewSchema(sql, database.prefix(), name).createIfMissing(view.schema());
                definition.create();
            }
            new SqlViews(sql)
                    .store(new SqlViews.View(
                            name, view.schema(), view.name(), app.generation().id(), null));
            if (view.problem() != null) {
                LOG.info("The SQL view {} follows the live tables again", view);
            }
        });
    }

    private void drop(SqlViews.View old, @Nullable Generation live) {
        change(old.app(), old.name(), live, "is of a table that is gone, and cannot be dropped", (sql, view) -> {
            if (view.exists()) {
                sql.execute("DROP VIEW " + Layout.quote(view.schema(), view.name()));
            }
            new SqlViews(sql).forget(view);
            new ViewSchema(sql, database.prefix(), view.app()).dropIfEmpty(view.schema());
        });
    }

    /** Does nothing unless {@code live} is still the app's live generation, since another process may be further on. */
    private void change(
            String app, String name, @Nullable Generation live, String trouble, BiConsumer<Sql, SqlViews.View> step) {
        try {
            withView(app, name, live, (sql, view) -> {
                sql.execute(LOCK_LIMIT);
                step.accept(sql, view);
            });
        } catch (TableView.InTheWayException | StorageException e) {
            withView(app, name, live, (sql, view) -> {
                String cause = e instanceof StorageException failure
                        ? Obstacles.explain(sql, view.schema(), name, failure)
                        : e.getMessage();
                String problem = "The SQL view " + view + " " + trouble + ": " + cause + ".";
                if (!problem.equals(view.problem())) {
                    LOG.warn("{}", problem);
                    new SqlViews(sql).store(new SqlViews.View(app, view.schema(), name, view.generation(), problem));
                }
            });
        }
    }

    private void withView(String app, String name, @Nullable Generation live, BiConsumer<Sql, SqlViews.View> step) {
        database.run(sql -> {
            List<SqlViews.View> known = new SqlViews(sql).locked().of(app);
            Optional<Integer> liveNow = new Catalog(sql, database.prefix())
                    .find(app, Generation.State.LIVE)
                    .map(Generation::id);
            if (liveNow.equals(Optional.ofNullable(live).map(Generation::id))) {
                Optional<SqlViews.View> stored =
                        known.stream().filter(view -> view.name().equals(name)).findFirst();
                step.accept(
                        sql,
                        new SqlViews.View(
                                app,
                                new ViewSchema(sql, database.prefix(), app).choose(known),
                                name,
                                stored.map(SqlViews.View::generation).orElse(0),
                                stored.map(SqlViews.View::problem).orElse(null)));
            }
        });
    }
}

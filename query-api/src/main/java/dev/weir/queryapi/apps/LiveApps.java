package dev.weir.queryapi.apps;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the catalog, so that a request finds its app without a statement of its own. */
public final class LiveApps implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveApps.class);
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(250);

    /**
     * The catalog at one moment.
     *
     * @param live every live generation
     * @param servable those of them whose tables this version of Weir can read
     */
    public record Snapshot(List<Generation> live, List<LiveApp> servable) {
        /** The NSIDs of all queries. */
        public Stream<String> methods() {
            return servable.stream()
                    .map(LiveApp::plan)
                    .filter(plan -> !plan.namespace().isEmpty())
                    .flatMap(plan -> plan.queries().keySet().stream().map(name -> plan.namespace() + '.' + name));
        }

        /**
         * The app that has a namespace.
         *
         * @throws HttpError if there is one, but it cannot be served yet
         */
        public Optional<LiveApp> findApp(String namespace) {
            if (namespace.isEmpty()) {
                return Optional.empty();
            }
            Optional<LiveApp> app = servable.stream()
                    .filter(candidate -> candidate.plan().namespace().equals(namespace))
                    .findFirst();
            if (app.isEmpty()
                    && live.stream()
                            .anyMatch(generation -> generation.namespace().equals(namespace))) {
                throw HttpError.unavailable("The tables of " + namespace + " are being rebuilt. Try again later.");
            }
            return app;
        }

        /** Throws an {@link HttpError} unless the NSID is a query's. */
        public AppQuery query(String method) {
            int dot = method.lastIndexOf('.');
            LiveApp app = findApp(method.substring(0, Math.max(dot, 0))).orElse(null);
            Query query = app == null ? null : app.plan().queries().get(method.substring(dot + 1));
            if (app == null || query == null) {
                String hint = Nsid.isValid(method)
                        ? Suggestions.hint(method, methods().toList())
                        : " A query is called NAMESPACE.NAME, and GET / lists them all.";
                throw new HttpError(
                        501, "MethodNotImplemented", "There is no query " + Quoting.quote(method) + "." + hint);
            }
            return new AppQuery(new Nsid(method), app, query);
        }
    }

    private final Database database;
    private final Supervisor watcher;

    private volatile @Nullable Snapshot snapshot;
    private volatile List<Did> labelers;

    public LiveApps(Database database) {
        this(database, next -> {});
    }

    /** The listener hears of each new snapshot just before it is served. */
    public LiveApps(Database database, Consumer<Snapshot> listener) {
        this.database = database;
        labelers = List.of();
        watcher = new Supervisor("Watching the apps", stop -> {
            do {
                refresh(listener);
            } while (stop.pause(WATCH_INTERVAL));
        });
    }

    /** Empty until the catalog has been read once. */
    public Optional<Snapshot> snapshot() {
        return Optional.ofNullable(snapshot);
    }

    /** Empty until the catalog has been read. */
    public List<LiveApp> servable() {
        return snapshot().map(Snapshot::servable).orElse(List.of());
    }

    /** Throws an {@link HttpError} until the catalog has been read once. */
    public Snapshot require() {
        return snapshot().orElseThrow(() -> HttpError.unavailable("Weir is starting. Try again."));
    }

    /** Those whose labels the apps' tables have. Ingest's options name them, so an API process needs no option. */
    public List<Did> labelers() {
        return labelers;
    }

    public static List<Did> labelersIn(Sql sql) {
        return sql.list(
                "SELECT did FROM labelers WHERE state IS NOT NULL ORDER BY did", row -> new Did(row.getString(1)));
    }

    private void refresh(Consumer<Snapshot> listener) {
        database.run(sql -> {
            labelers = labelersIn(sql);
            Catalog catalog = new Catalog(sql, database.prefix());
            List<Generation> live = catalog.current().stream()
                    .filter(generation -> generation.state() == Generation.State.LIVE)
                    .toList();
            if (snapshot().filter(known -> known.live().equals(live)).isEmpty()) {
                Snapshot next = new Snapshot(
                        live,
                        live.stream()
                                .flatMap(generation -> load(catalog, generation).stream())
                                .toList());
                listener.accept(next);
                snapshot = next;
            }
        });
    }

    private static Optional<LiveApp> load(Catalog catalog, Generation generation) {
        try {
            return Optional.of(AppCompiler.compile(new AppFiles(generation.app(), catalog.files(generation))))
                    .filter(plan -> plan.fingerprint().equals(generation.fingerprint()))
                    .map(plan -> new LiveApp(generation, plan));
        } catch (AppException e) {
            LOG.error(
                    "The stored app {} is not served, because it does not compile: {}",
                    generation.app(),
                    Supervisor.describe(e));
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        watcher.close();
    }
}

package dev.weir.indexer;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.indexer.generations.Follower;
import dev.weir.indexer.generations.FollowerMetrics;
import dev.weir.indexer.generations.Installer;
import dev.weir.indexer.generations.ReplayJob;
import dev.weir.indexer.generations.Share;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The indexer role. It watches the catalog, and follows the log for each live or building generation there. */
public final class Indexer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Indexer.class);
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(250);

    private final Database database;
    private final Log log;
    private final MeterRegistry registry;
    /** By generation. One that cannot be followed has an empty entry, so that it is looked at only once. */
    private final Map<Integer, List<Supervisor>> followers = new ConcurrentHashMap<>();

    private final Supervisor watcher;
    private final Supervisor jobs;
    private final Supervisor upkeep;

    private volatile boolean isUp;

    public Indexer(Database database, Log log, MeterRegistry registry) {
        this.database = database;
        this.log = log;
        this.registry = registry;
        upkeep = new Supervisor("Looking after the tables", new Caretaker(database, log)::run);
        watcher = new Supervisor("Indexer", this::watch);
        jobs = new Supervisor(
                "Replays", new JobRunner(database, Map.of(Job.Kind.REPLAY, new ReplayJob(database, log)))::run);
    }

    /** Whether it has found its apps and started on them. */
    public boolean isUp() {
        return isUp;
    }

    private void watch(StopSignal stop) {
        do {
            follow(database.call(sql -> new Catalog(sql, database.prefix()).current()));
            isUp = true;
        } while (stop.pause(WATCH_INTERVAL));
    }

    private void follow(List<Generation> current) {
        Set<Integer> ended = new HashSet<>(followers.keySet());
        for (Generation generation : current) {
            if (!ended.remove(generation.id())) {
                followers.put(generation.id(), start(generation, current));
            }
        }
        ended.forEach(id -> requireNonNull(followers.remove(id)).forEach(Supervisor::close));
        if (!ended.isEmpty()) {
            FollowerMetrics.keepOnly(registry, current);
        }
    }

    private List<Supervisor> start(Generation generation, List<Generation> current) {
        AppPlan plan;
        try {
            plan = AppCompiler.compile(new AppFiles(
                    generation.app(), database.call(sql -> new Catalog(sql, database.prefix()).files(generation))));
        } catch (AppException e) {
            LOG.error(
                    "The stored app {} is not indexed, because it does not compile: {}",
                    generation.app(),
                    Supervisor.describe(e));
            return List.of();
        }
        if (plan.fingerprint().equals(generation.fingerprint())) {
            Share share = new Share(generation, new Follower(generation, plan, database, log, registry), database, log);
            return List.of(new Supervisor("Sharing " + generation.app(), share::run));
        }
        // Another version of Weir laid these tables out. This one builds its own, unless newer files are on their way.
        if (current.stream().noneMatch(other -> other.app().equals(plan.name()) && other.id() > generation.id())) {
            new Installer(database).install(plan);
        }
        return List.of();
    }

    @Override
    public void close() {
        jobs.close();
        upkeep.close();
        watcher.close();
        followers.values().forEach(shares -> shares.forEach(Supervisor::close));
    }
}

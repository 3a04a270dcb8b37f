package dev.weir.stratos.members;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.storage.changes.Announcements;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.reading.Memberships;
import dev.weir.stratos.service.ServiceException;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosMetrics.Standing;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.service.StratosServices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An account has the boundaries that the service names now, and nothing else grants any. Two things overrule the
 * service's answer: an enrolment record that the service has not attested, and a departure on the service's stream.
 */
public final class CurrentMembers implements Memberships, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CurrentMembers.class);
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(200);
    private static final int CHANGES_AT_ONCE = 1000;
    private static final int CALLS_AT_ONCE = 32;
    private static final int MAX_WAITING = 1000;

    private final StratosServices services;
    private final Database database;
    private final IndexedRecords records;
    private final StratosMetrics metrics;
    private final Map<Did, Desk> desks = new LinkedHashMap<>();
    private final BlockingQueue<Did> changed = new LinkedBlockingQueue<>(MAX_WAITING);
    private final Supervisor watcher;

    /** The database is the primary one. */
    public CurrentMembers(StratosServices services, Database database, LiveApps apps, StratosMetrics metrics) {
        this.services = services;
        this.database = database;
        this.metrics = metrics;
        records = new IndexedRecords(apps);
        services.all().forEach(service -> desks.put(service.did(), new Desk(service)));
        watcher = new Supervisor("Watching Stratos members", stop -> {
            while (stop.pause(WATCH_INTERVAL)) {
                database.run(this::noticeChanges);
            }
        });
    }

    @Override
    public Set<Did> services() {
        return services.dids();
    }

    @Override
    public CompletableFuture<Map<Did, Set<String>>> boundariesOf(Did account) {
        Map<Did, CompletableFuture<Set<String>>> asked = new HashMap<>();
        desks.forEach((service, desk) -> asked.put(service, desk.cache.get(account)));
        return CompletableFuture.allOf(asked.values().toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> asked.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, entry -> entry.getValue().join())));
    }

    @Override
    public boolean isAttested(RecordUri uri, MapValue enrollment) {
        return services.all().stream()
                .filter(service -> Enrolment.addressOf(uri.did(), service.did()).equals(Optional.of(uri)))
                .anyMatch(service ->
                        Enrolment.verify(uri.did(), enrollment, service).isPresent());
    }

    /** Live streams are told only after the cache has forgotten, or they would be answered from it again. */
    private void noticeChanges(Sql sql) {
        List<Did> accounts = new ArrayList<>();
        changed.drainTo(accounts);
        desks.values().forEach(desk -> accounts.addAll(desk.forgetChanged(sql)));
        Announcements.announce(sql, accounts);
    }

    @Override
    public void close() {
        watcher.close();
        desks.values().forEach(desk -> desk.callers.shutdownNow());
    }

    /** The look-ups at one service, which has threads of its own so that it cannot hold up another. */
    private final class Desk {
        final StratosService service;
        final ThreadPoolExecutor callers = new ThreadPoolExecutor(
                CALLS_AT_ONCE,
                CALLS_AT_ONCE,
                1,
                TimeUnit.MINUTES,
                new LinkedBlockingQueue<>(MAX_WAITING),
                Threads.named("stratos-members"));
        final BoundaryCache cache = new BoundaryCache(this::lookUp, changed::offer, System::nanoTime);
        volatile @Nullable String problem;
        private long lastChange;

        Desk(StratosService service) {
            this.service = service;
            callers.allowCoreThreadTimeOut(true);
            lastChange = database.call(sql -> new Roster(sql, service.did()).lastChange());
        }

        private CompletableFuture<Set<String>> lookUp(Did account) {
            long asked = System.nanoTime();
            return service.firstLookup()
                    .thenApplyAsync(resolved -> judge(account, asked), callers)
                    .whenComplete((boundaries, failure) -> note(failure));
        }

        private Set<String> judge(Did account, long asked) {
            try {
                if (System.nanoTime() - asked > BoundaryCache.LIFE.toNanos()) {
                    throw new ServiceException("it is slower than the viewers come");
                }
                Optional<Set<String>> boundaries = new EnrolmentQueries(service).ask(account);
                Standing standing =
                        boundaries.isEmpty() ? Standing.STRANGER : database.call(sql -> check(sql, account));
                metrics.count(standing);
                return standing == Standing.MEMBER ? boundaries.orElseThrow() : Set.of();
            } catch (ServiceException e) {
                throw new CompletionException(e);
            }
        }

        private Standing check(Sql sql, Did account) {
            if (new Roster(sql, service.did()).hasJustLeft(account)) {
                return Standing.STRANGER;
            }
            boolean isForged = records.enrolment(sql, account, service.did())
                    .filter(record -> Enrolment.verify(account, record, service).isEmpty())
                    .isPresent();
            return isForged ? Standing.UNATTESTED : Standing.MEMBER;
        }

        private void note(@Nullable Throwable failure) {
            if (failure == null) {
                problem = null;
                return;
            }
            metrics.count(Standing.FAILED);
            String cause = failure.getCause() instanceof RejectedExecutionException
                    ? "it is slower than the viewers come"
                    : Supervisor.describe(failure);
            if (problem == null) {
                LOG.warn("The records of {} stay locked for its members, because {}", service, cause);
            }
            problem = cause;
        }

        /** Returns those of whom something was remembered. */
        List<Did> forgetChanged(Sql sql) {
            List<Did> forgotten = new ArrayList<>();
            for (Roster.Change change : new Roster(sql, service.did()).changesAfter(lastChange, CHANGES_AT_ONCE)) {
                if (cache.forget(change.member())) {
                    forgotten.add(change.member());
                }
                lastChange = change.number();
            }
            return forgotten;
        }
    }
}

package dev.weir.stratos.fetch;

import dev.weir.atproto.concurrent.Crew;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.service.StratosServices;
import dev.weir.stratos.store.PrivateStore;
import java.time.Duration;
import java.util.List;

/**
 * Brings in the content of all configured services, on threads of its own. Of the processes that name a service, one
 * holds its lock and fetches, and the others stand by.
 */
public final class Fetching implements AutoCloseable {
    private static final Duration BEAT = Duration.ofMillis(250);
    private static final int BEATS_PER_REPORT = 8;

    private final Database database;
    private final LiveApps apps;
    private final Pace pace;
    private final PrivateStore store;
    private final StratosMetrics metrics;
    private final GuardedWebSockets sockets;
    private final List<Supervisor> jobs;

    /** The database is the primary one. */
    public Fetching(
            StratosServices services,
            Database database,
            LiveApps apps,
            PrivateStore store,
            StratosMetrics metrics,
            Pace pace) {
        this.pace = pace;
        this.database = database;
        this.apps = apps;
        this.store = store;
        this.metrics = metrics;
        sockets = services.newSockets();
        jobs = services.all().stream()
                .map(service -> new Supervisor("Fetching from " + service, stop -> standBy(service, stop)))
                .toList();
    }

    private void standBy(StratosService service, StopSignal stop) {
        try (SessionLock lock =
                database.lock("stratos-" + Sha256.hex(service.did().value()).substring(0, 16))) {
            do {
                if (lock.tryAcquire()) {
                    lead(service, lock, stop);
                }
            } while (stop.pause(BEAT));
        }
    }

    /** If any part fails, all start again from what is stored. */
    private void lead(StratosService service, SessionLock lock, StopSignal stop) {
        Term term = Term.begin(database, service.did());
        Follower follower = new Follower(term, service, sockets, store, metrics, pace);
        Hydrator hydrator = new Hydrator(term, service, store, follower, metrics);
        try (Crew crew = new Crew()) {
            crew.start("stratos-follower", signal -> {
                try (follower) {
                    follower.run(signal);
                }
            });
            crew.start("stratos-hydrator", signal -> hydrator.run(apps, signal));
            crew.start("stratos-rechecker", new Rechecker(term, service, store, follower, pace)::run);
            Report written = null;
            for (long beat = 0; beat == 0 || stop.pause(BEAT); beat++) {
                crew.throwIfFailed();
                lock.renew();
                Report report = follower.report(hydrator.problem());
                if (!report.equals(written) || beat % BEATS_PER_REPORT == 0) {
                    term.run(sql -> report.write(sql, service.did()));
                    written = report;
                }
            }
        }
    }

    @Override
    public void close() {
        jobs.forEach(Supervisor::close);
        sockets.close();
    }
}

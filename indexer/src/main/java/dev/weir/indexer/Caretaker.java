package dev.weir.indexer;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.indexer.generations.Installer;
import dev.weir.indexer.generations.Succession;
import dev.weir.indexer.views.ViewKeeper;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What one indexer does for all: it switches generations, drops the old ones, prunes the journal, and keeps the SQL views. */
record Caretaker(Database database, Log log) {
    private static final Duration INTERVAL = Duration.ofMillis(250);
    private static final Duration BUILDING_INTERVAL = Duration.ofMillis(100);
    private static final int ROUNDS_PER_SWEEP = 40;

    /** Waits its turn while another indexer has the job. */
    void run(StopSignal stop) {
        try (SessionLock lock = database.lock("caretaker")) {
            while (!lock.tryAcquire()) {
                if (!stop.pause(INTERVAL)) {
                    return;
                }
            }
            ViewKeeper views = new ViewKeeper(database);
            try (Supervisor keeping = new Supervisor("Keeping the SQL views", views::run)) {
                care(lock, views, stop);
            }
        }
    }

    private void care(SessionLock lock, ViewKeeper views, StopSignal stop) {
        Succession succession = new Succession(database, log);
        int rounds = 0;
        boolean isBuilding;
        do {
            lock.renew();
            List<Generation> current = database.call(sql -> new Catalog(sql, database.prefix()).current());
            views.notice(current);
            isBuilding = current.stream().anyMatch(generation -> generation.state() == Generation.State.BUILDING);
            replaceStale(current);
            succession.promote(current, stop);
            if (rounds++ % ROUNDS_PER_SWEEP == 0) {
                succession.dropRetired();
                database.run(ChangeJournal::prune);
            }
        } while (stop.pause(isBuilding ? BUILDING_INTERVAL : INTERVAL));
    }

    /** Only an app's newest generation counts: a stale live one is served until its successor is ready. */
    private void replaceStale(List<Generation> current) {
        Map<String, Generation> newest = new HashMap<>();
        current.forEach(generation -> newest.put(generation.app(), generation));
        newest.values().forEach(new Installer(database)::replaceIfStale);
    }
}

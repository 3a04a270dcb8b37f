package dev.weir.admin.apps;

import static java.util.stream.Collectors.joining;

import dev.weir.admin.status.IngestWatch;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.queue.Listings;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Follows ingest while it fetches the history of collections that an app has gained. It starts none of that work. */
record HistoryWait(Database database, Log log, IngestWatch ingest) {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    /** A retry this near is sat out. After a later one ingest goes on, but the job does not wait. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** Ingest must keep the collections already. Returns a sentence on how it went. */
    String await(JobRun run, Set<Nsid> collections) {
        String names = collections.stream().map(Nsid::value).sorted().collect(joining(", "));
        if (database.call(Upkeep::backfill).equals("off")) {
            return "With --backfill off, only new records of " + names
                    + " arrive. For the older ones, run weir backfill.";
        }
        run.stage("Fetching the history of " + names, "accounts");
        boolean isListed = awaitListings(run, collections);
        awaitLedger(run); // which then has every account that a listing has named
        long most = 0;
        FetchQueue.Size left;
        long began;
        do {
            began = System.nanoTime();
            left = database.call(sql -> FetchQueue.lackingHistory(sql, collections, PATIENCE));
            most = Math.max(most, left.due());
            run.progress(most - left.due(), most);
        } while (left.due() > 0 && run.stop().pause(INTERVAL.plusNanos(10 * (System.nanoTime() - began))));
        if (!isListed) {
            return "The relay has not listed the accounts that have " + names + ", so that history is not whole yet."
                    + " Weir keeps trying: see weir status.";
        }
        return left.waiting() == 0
                ? "The history of " + names + " has been fetched."
                : "The history of " + names + " has been fetched, but for " + left.waiting()
                        + " of the accounts. Weir keeps trying: see weir status.";
    }

    private boolean awaitListings(JobRun run, Set<Nsid> collections) {
        long lastConnected = System.nanoTime();
        List<Listings.Listing> open;
        do {
            open = database.call(Listings::open).stream()
                    .filter(listing -> collections.contains(listing.collection()))
                    .toList();
            if (open.isEmpty() || ingest.isConnected()) {
                lastConnected = System.nanoTime();
            }
        } while (open.stream().anyMatch(listing -> listing.isDue() || listing.attempts() < 2)
                && System.nanoTime() - lastConnected < PATIENCE.toNanos()
                && run.stop().pause(INTERVAL));
        return open.isEmpty();
    }

    private void awaitLedger(JobRun run) {
        List<Long> ends = log.endOffsets();
        while (ReaderOffsets.lag(database.call(Ledger::offsets), ends) > 0) {
            if (!run.stop().pause(INTERVAL)) {
                return;
            }
        }
    }
}

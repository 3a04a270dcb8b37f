package dev.weir.ingest.jobs;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.discovery.Sweeper;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.queue.Listings;
import dev.weir.ingest.resync.Fetcher;
import dev.weir.storage.entries.Head;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** {@code weir backfill}: puts accounts into the queue, and follows them until each is done or has failed. */
public record BackfillJob(Database database, Fetcher fetcher, BooleanSupplier isFollowing) implements JobRunner.Work {
    private static final Duration INTERVAL = Duration.ofMillis(100);
    private static final int FAILURES_SHOWN = 50;

    /** A pause this short is sat out. After a longer one the queue goes on, but the job does not wait. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** With nothing due for this long, every first retry has had its chance. */
    private static final Duration SHORT_RETRY = Duration.ofSeconds(5);

    @Override
    public Job.Ending run(JobRun run) {
        NamedAccounts named = NamedAccounts.of(run, fetcher.repositories());
        return named.isEmpty() ? everybody(run) : these(run, named);
    }

    private Job.Ending these(JobRun run, NamedAccounts named) {
        Set<Did> accounts = named.found();
        Trackers trackers = fetcher.trackers();
        trackers.tell(
                accounts,
                tracker -> tracker.mark(tracker.state().status().active() ? Head.Resync.REQUESTED : Head.Resync.AUDIT));
        trackers.awaitWholeLedger();
        if (!accounts.isEmpty()) {
            database.run(sql -> FetchQueue.retryNow(sql, accounts));
        }
        if (new Value.Bool(false).equals(run.request().get("follow"))) { // so that a slow PDS holds up no other job
            return new Job.Ending(named.unknown() == 0, "Queued " + accounts.size() + " accounts.");
        }
        List<FetchQueue.Entry> left;
        do {
            left = database.call(sql -> FetchQueue.find(sql, accounts));
            run.progress(accounts.size() - left.size(), accounts.size());
        } while (!left.stream().allMatch(BackfillJob::hasFailed) && run.stop().pause(INTERVAL));

        left.forEach(entry -> report(run, entry));
        Set<Did> failed = left.stream().map(FetchQueue.Entry::did).collect(Collectors.toSet());
        for (Did did : accounts) {
            AccountStatus status = trackers.ledger().load(did).status();
            if (!status.active() && failed.add(did)) {
                run.report(
                        did + " is " + requireNonNullElse(status.reason(), "inactive")
                                + ", so there is nothing to fetch unless it returns",
                        NamedAccounts.lineFor(did).put("outcome", "inactive"));
            }
        }
        int failures = failed.size() + named.unknown();
        return new Job.Ending(
                failures == 0,
                "Fetched " + (accounts.size() - failed.size()) + " of " + (accounts.size() + named.unknown())
                        + " accounts.");
    }

    /** The first two failures may be passing, and cost ten seconds between them. */
    private static boolean hasFailed(FetchQueue.Entry entry) {
        Instant retryAt = entry.retryAt();
        return retryAt != null
                && (entry.attempts() > 2 || retryAt.isAfter(Instant.now().plus(PATIENCE)));
    }

    private Job.Ending everybody(JobRun run) {
        if (!isFollowing.getAsBoolean()) {
            return new Job.Ending(
                    false,
                    "The firehose of " + fetcher.relay()
                            + " has not opened yet, so its accounts cannot be listed. See weir status.");
        }
        Trackers trackers = fetcher.trackers();
        database.run(sql -> {
            Listings.restart(sql, true);
            FetchQueue.retryNow(sql, List.of());
        });
        long fetchedBefore = fetcher.metrics().fetches();
        Instant idleSince = Instant.now();
        List<Listings.Listing> listings;
        FetchQueue.Size queue;
        boolean isBusy;
        do {
            listings = database.call(Listings::open);
            trackers.awaitWholeLedger();
            boolean isMarking = Sweeper.wantHistory(database, trackers);
            queue = database.call(FetchQueue::size);
            long done = fetcher.metrics().fetches() - fetchedBefore;
            run.progress(done, done + queue.due() + queue.waiting());
            isBusy = isMarking || queue.due() > 0 || listings.stream().anyMatch(Listings.Listing::isDue);
            idleSince = isBusy ? Instant.now() : idleSince;
            isBusy |= queue.waiting() > 0 && Instant.now().isBefore(idleSince.plus(SHORT_RETRY));
        } while (isBusy && run.stop().pause(INTERVAL));

        listings.stream()
                .map(Listings.Listing::problem)
                .filter(Objects::nonNull)
                .distinct()
                .forEach(problem -> run.report(
                        "The listing failed: " + problem,
                        MapValue.builder().put("type", "listing").put("outcome", "failed")));
        database.call(sql -> FetchQueue.failing(sql, FAILURES_SHOWN)).forEach(entry -> report(run, entry));
        return new Job.Ending(
                listings.isEmpty() && queue.waiting() == 0,
                "Fetched " + (fetcher.metrics().fetches() - fetchedBefore) + " accounts. "
                        + (queue.waiting() == 0 ? "None is waiting." : queue.waiting() + " more will be tried again."));
    }

    private static void report(JobRun run, FetchQueue.Entry entry) {
        String next = Datetimes.format(requireNonNullElse(entry.retryAt(), Instant.now()));
        run.report(
                entry.did() + ": " + entry.problem() + ". It is tried again at " + next,
                NamedAccounts.lineFor(entry.did()).put("outcome", "failed").put("retryAt", next));
    }
}

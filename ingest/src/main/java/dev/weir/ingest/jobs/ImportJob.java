package dev.weir.ingest.jobs;

import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.resync.Fetcher;
import dev.weir.ingest.resync.Resync;
import dev.weir.ingest.resync.Tally;
import dev.weir.ingest.rules.Reconciliation;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.jobs.JobRunner;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** {@code weir import}: takes one uploaded CAR file as if its PDS had served it. */
public record ImportJob(Fetcher fetcher) implements JobRunner.Work {
    private static final Duration RETRY = Duration.ofSeconds(1);

    @Override
    public Job.Ending run(JobRun run) {
        try {
            Optional<Job.Ending> ending;
            do {
                ending = fetcher.downloads().with(null, run::copyFile, repo -> tryToApply(run, repo));
            } while (ending.isEmpty() && run.stop().pause(RETRY));
            return ending.orElse(new Job.Ending(false, "Stopped."));
        } catch (FetchException | Reconciliation.OvertakenException e) {
            return new Job.Ending(false, "Refused: " + e.getMessage() + ".");
        }
    }

    /** Empty while the account is being fetched. It must not wait here: that fetch may need the turn that this file holds. */
    private Optional<Job.Ending> tryToApply(JobRun run, RepoSnapshot repo) throws FetchException {
        Did did = repo.commit().did();
        try (Resync resync = Resync.tryBegin(fetcher.trackers(), did).orElse(null)) {
            if (resync == null) {
                return Optional.empty();
            }
            AccountStatus status = resync.account().status();
            if (status.equals(AccountStatus.DELETED)) {
                throw new FetchException(did + " has been deleted, and its records must not come back");
            }
            AtomicLong total = new AtomicLong();
            AtomicLong done = new AtomicLong();
            repo.forEach((key, cid) -> total.incrementAndGet());
            resync.onEachKey(() -> run.progress(done.incrementAndGet(), total.get()));
            Tally tally = resync.apply(repo, false);
            String summary = "Imported %s at rev %s. Records added: %s, changed: %s, removed: %s.%s%s"
                    .formatted(
                            did,
                            repo.commit().rev(),
                            tally.count(Tally.Kind.MISSING) - tally.leftOut(),
                            tally.count(Tally.Kind.OUTDATED),
                            tally.count(Tally.Kind.EXTRA),
                            tally.leftOutNote(),
                            status.active() ? "" : " They stay hidden while the account is inactive.");
            return Optional.of(new Job.Ending(true, summary));
        }
    }
}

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
import java.util.concurrent.atomic.AtomicLong;

/** {@code weir import}: takes one uploaded CAR file as if its PDS had served it. */
public record ImportJob(Fetcher fetcher) implements JobRunner.Work {
    @Override
    public Job.Ending run(JobRun run) {
        try {
            return fetcher.downloads().with(null, run::copyFile, repo -> apply(run, repo));
        } catch (FetchException | Reconciliation.OvertakenException e) {
            return new Job.Ending(false, "Refused: " + e.getMessage() + ".");
        }
    }

    private Job.Ending apply(JobRun run, RepoSnapshot repo) throws FetchException {
        Did did = repo.commit().did();
        try (Resync resync = Resync.begin(fetcher.trackers(), did)) {
            AccountStatus status = resync.account().status();
            if (status.equals(AccountStatus.DELETED)) {
                throw new FetchException(did + " has been deleted, and its records must not come back");
            }
            AtomicLong total = new AtomicLong();
            AtomicLong done = new AtomicLong();
            repo.forEach((key, cid) -> total.incrementAndGet());
            resync.onEachKey(() -> run.progress(done.incrementAndGet(), total.get()));
            Tally tally = resync.apply(repo, false);
            String summary = "Imported %s at rev %s. Records added: %s, changed: %s, removed: %s.%s"
                    .formatted(
                            did,
                            repo.commit().rev(),
                            tally.count(Tally.Kind.MISSING),
                            tally.count(Tally.Kind.OUTDATED),
                            tally.count(Tally.Kind.EXTRA),
                            status.active() ? "" : " They stay hidden while the account is inactive.");
            return new Job.Ending(true, summary);
        }
    }
}

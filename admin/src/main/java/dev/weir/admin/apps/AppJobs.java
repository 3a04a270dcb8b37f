package dev.weir.admin.apps;

import dev.weir.admin.status.IngestWatch;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.MapValue;
import dev.weir.indexer.generations.Installer;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import java.util.Map;

/** Runs {@code weir apply} and {@code weir remove}. The database is one for writing. */
public final class AppJobs implements AutoCloseable {
    /** The most that an app's files may have together. */
    public static final int MAX_APP_BYTES = 32 * 1024 * 1024;

    private final Supervisor runner;

    public AppJobs(Database database, Log log, IngestWatch ingest) {
        Map<Job.Kind, JobRunner.Work> work = Map.of(
                Job.Kind.APPLY, run -> new ApplyJob(database, log, new HistoryWait(database, log, ingest), run).run(),
                Job.Kind.REMOVE, run -> remove(database, run));
        runner = new Supervisor("Changes of apps", new JobRunner(database, work)::run);
    }

    private static Job.Ending remove(Database database, JobRun run) {
        String app = run.request().text("app");
        if (run.findReport("removed").isEmpty()) {
            if (isOvertaken(database, run)) {
                return overtaken(app);
            }
            new Installer(database).remove(app);
            run.report(
                    app + " is no longer served.",
                    MapValue.builder().put("type", "removed").put("app", app));
        }
        ViewReport.await(database, run, app);
        return new Job.Ending(true, app + " has been removed. Its records stay in the log.");
    }

    /** Whether a later command is about the same app. This job must then not undo it, whichever of them is faster. */
    static boolean isOvertaken(Database database, JobRun run) {
        return database.call(sql -> new Jobs(sql).after(run.id())).stream()
                .filter(job -> job.kind() == Job.Kind.REMOVE
                        || (job.kind() == Job.Kind.APPLY && !job.request().bool("dryRun")))
                .anyMatch(job -> job.request().text("app").equals(run.request().text("app")));
    }

    static Job.Ending overtaken(String app) {
        return new Job.Ending(false, "A later command has changed " + app + ", so this one was given up.");
    }

    @Override
    public void close() {
        runner.close();
    }
}

package dev.weir.indexer.generations;

import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.List;

/** {@code weir replay}: has an app's tables built afresh from the log, and follows that until they are live. */
public record ReplayJob(Database database, Log log) implements JobRunner.Work {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    @Override
    public Job.Ending run(JobRun run) {
        String app = run.request().text("app");
        Generation target = new Installer(database).rebuild(app);
        List<Long> ends = log.endOffsets();
        long total = ReaderOffsets.lag(List.of(), ends);
        while (database.call(sql -> new Catalog(sql, database.prefix()).find(app, Generation.State.BUILDING))
                        .isPresent()
                && run.stop().pause(INTERVAL)) {
            run.progress(
                    total - ReaderOffsets.lag(database.call(sql -> ReaderOffsets.offsets(sql, target.reader())), ends),
                    total);
        }
        run.progress(total, total);
        boolean isRebuilt = database.call(sql -> new Catalog(sql, database.prefix()).find(app, Generation.State.LIVE))
                .filter(live -> live.id() >= target.id())
                .isPresent();
        return new Job.Ending(
                isRebuilt,
                isRebuilt
                        ? app + " has been rebuilt from the log, and is served from its new tables."
                        : app + " was changed meanwhile, so the replay was given up.");
    }
}

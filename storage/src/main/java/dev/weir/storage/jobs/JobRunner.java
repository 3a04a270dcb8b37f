package dev.weir.storage.jobs;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the jobs of some kinds, a few at a time. A job whose runner dies is begun again, so all work must bear repeating. */
public final class JobRunner {
    /** Does one kind of job. */
    @FunctionalInterface
    public interface Work {
        Job.Ending run(JobRun run) throws IOException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);
    private static final Duration INTERVAL = Duration.ofMillis(200);
    private static final int MAX_RUNNING = 4;

    private final Database database;
    private final Map<Job.Kind, Work> work;
    private final String name = UUID.randomUUID().toString();
    private final Map<Long, JobRun> running = new ConcurrentHashMap<>();

    public JobRunner(Database database, Map<Job.Kind, Work> work) {
        this.database = database;
        this.work = work;
    }

    public void run(StopSignal stop) {
        try {
            do {
                running.forEach((id, run) -> {
                    if (!database.call(sql -> new Jobs(sql).renew(id, name, run.done.get(), run.total.get()))) {
                        run.stop().raise();
                    }
                });
                if (running.size() < MAX_RUNNING) {
                    database.call(sql -> new Jobs(sql).claim(work.keySet(), name, Set.copyOf(running.keySet())))
                            .ifPresent(this::start);
                }
            } while (stop.pause(INTERVAL));
        } finally {
            running.values().forEach(run -> run.stop().raise());
        }
    }

    private void start(Job job) {
        JobRun run = new JobRun(database, job);
        running.put(job.id(), run);
        Threads.start("job-" + job.id(), () -> {
            try {
                Job.Ending ending = attempt(job, run);
                database.run(sql -> {
                    Jobs jobs = new Jobs(sql);
                    if (!run.stop().isRaised() && jobs.renew(job.id(), name, run.done.get(), run.total.get())) {
                        jobs.end(job.id(), ending);
                    }
                });
            } catch (StorageException e) {
                LOG.debug("Job {} will begin again", job.id(), e);
            } finally {
                running.remove(job.id());
            }
        });
    }

    private Job.Ending attempt(Job job, JobRun run) {
        try {
            return requireNonNull(work.get(job.kind())).run(run);
        } catch (StorageException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            LOG.debug("Job {} failed", job.id(), e);
            return new Job.Ending(false, Supervisor.describe(e));
        }
    }
}

package dev.weir.oauth.writes;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.postgres.Database;
import java.util.List;
import java.util.function.Consumer;

/**
 * Has the history of an account that signs in fetched ahead of the queue, unless the log has it. Its own likes decide
 * what it sees and what it may repeat, so this holds with {@code --backfill off} too, as {@code weir backfill} does.
 */
public record FirstBackfill(Database primary) implements Consumer<Did> {
    /** Past this, an account waits for its turn in the queue, or for its next sign-in. */
    private static final int MAX_OPEN_JOBS = 1000;

    @Override
    public void accept(Did account) {
        MapValue request = MapValue.builder()
                .put("accounts", List.of(new Value.Text(account.value())))
                .put("follow", false)
                .build();
        primary.run(sql -> {
            boolean isComplete = sql.first("""
                            SELECT FROM accounts WHERE did = ? AND resync IS NULL
                                AND coverage >= (SELECT max(wanted_since) FROM collections WHERE NOT dropped)""", row -> true, account.value()).isPresent();
            Jobs jobs = new Jobs(sql);
            if (!isComplete) {
                List<Job> open = jobs.open();
                if (open.size() < MAX_OPEN_JOBS
                        && open.stream().noneMatch(job -> job.request().equals(request))) {
                    jobs.add(Job.Kind.BACKFILL, request, Job.State.QUEUED);
                }
            }
        });
    }
}

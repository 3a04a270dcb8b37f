package dev.weir.ingest.moderation;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Crew;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.ingest.ledger.StoredTakedowns;
import dev.weir.ingest.pipeline.LaneContext;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The threads of one run of ingest that write labels and takedowns. None of them holds up a frame. */
public final class Moderators implements AutoCloseable {
    private static final Duration EXPIRY_INTERVAL = Duration.ofMillis(500);
    private static final Duration HOST_INTERVAL = Duration.ofSeconds(10);

    private final Database database;
    private final Labelers labelers;
    private final Scribe scribe;
    private final LabelWriter writer;
    private final HostTakedowns hosts;
    private final TakedownJob job;
    private final @Nullable GuardedWebSockets sockets;
    private final List<LabelFollower> followers = new ArrayList<>();
    private volatile boolean hasRevisedLabels;
    private volatile boolean hasRevisedTakedowns;

    public Moderators(Database database, Labelers labelers, LaneContext context, Trackers trackers) {
        this.database = database;
        this.labelers = labelers;
        scribe = new Scribe(context.committer(), trackers);
        writer = new LabelWriter(database, scribe, labelers);
        hosts = new HostTakedowns(database, trackers, context.takenDownHosts());
        job = new TakedownJob(database, scribe, hosts, context.identities().repositories());
        sockets = labelers.dids.isEmpty() ? null : new GuardedWebSockets("labelers", labelers.http);
    }

    /** The set that lanes read. It must be filled before the first frame, and is then kept current from here. */
    public static Set<String> takenDownHosts(Database database) {
        Set<String> hosts = ConcurrentHashMap.newKeySet();
        hosts.addAll(database.call(sql -> new StoredTakedowns(sql).hosts()));
        return hosts;
    }

    public void start(Crew crew) {
        database.run(sql -> new LabelerTables(sql).choose(labelers.dids));
        for (LabelerTables.Standing labeler : database.call(sql -> new LabelerTables(sql).chosen())) {
            LabelFollower follower = new LabelFollower(labeler, database, labelers, writer, requireNonNull(sockets));
            followers.add(follower);
            crew.start("labeler-" + followers.size(), follower::run);
        }
        crew.start("label-upkeep", this::reviseLabels);
        // A runner of its own, so that no takedown waits behind a backfill.
        crew.start("takedowns", stop -> {
            scribe.write(database.call(sql -> new StoredTakedowns(sql).unlogged()).stream()
                    .map(StoredTakedowns.Kept::entry)
                    .toList());
            hosts.enforce();
            hasRevisedTakedowns = true;
            new JobRunner(database, Map.of(Job.Kind.TAKEDOWN, job)).run(stop);
        });
        // For an account whose first entry was on its way to the log while its host was being taken down.
        crew.start("host-upkeep", stop -> {
            while (stop.pause(HOST_INTERVAL)) {
                hosts.enforce();
            }
        });
    }

    /** Without a labeler no label applies, so none can expire. */
    private void reviseLabels(StopSignal stop) {
        boolean isBehind = true;
        while (isBehind && !stop.isRaised()) {
            isBehind = writer.followOptions() || writer.expire();
        }
        hasRevisedLabels = true;
        while (!labelers.dids.isEmpty() && stop.pause(isBehind ? Duration.ZERO : EXPIRY_INTERVAL)) {
            isBehind = writer.expire();
        }
    }

    /** Whether something is known that the log does not say yet. */
    public boolean isBusy() {
        return !hasRevisedLabels || !hasRevisedTakedowns || followers.stream().anyMatch(LabelFollower::isBusy);
    }

    @Override
    public void close() {
        if (sockets != null) {
            sockets.close();
        }
    }
}

package dev.weir.ingest.moderation;

import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.StoredTakedowns;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.entries.Takedown;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.postgres.Database;
import java.net.URI;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** {@code weir takedown}: puts the operator's order into the log, or takes it out. */
final class TakedownJob implements JobRunner.Work {
    private static final String REPORT = "takedown";

    private final Database database;
    private final Scribe scribe;
    private final HostTakedowns hosts;
    private final Repositories repositories;

    /** Fair, so that an order and its undoing that waited together are carried out in turn. */
    private final Lock turn = new ReentrantLock(true);

    TakedownJob(Database database, Scribe scribe, HostTakedowns hosts, Repositories repositories) {
        this.database = database;
        this.scribe = scribe;
        this.hosts = hosts;
        this.repositories = repositories;
    }

    @Override
    public Job.Ending run(JobRun run) {
        TakedownRequest request = TakedownRequest.read(run.request());
        turn.lock();
        try {
            Takedown.Target target = targetOf(request.subject());
            Optional<Takedown> standing =
                    database.call(sql -> new StoredTakedowns(sql).find(target)).map(StoredTakedowns.Kept::takedown);
            return request.isUndo() ? undo(run, target, standing) : takeDown(run, target, standing, request.reason());
        } catch (FetchException e) {
            return new Job.Ending(false, e.getMessage() + ". Name the account by its DID, or a PDS as https://HOST.");
        } finally {
            turn.unlock();
        }
    }

    /** A handle means the account that Weir shows with it. A name that is no such handle, but that of a known host, means the host. The network is asked last. */
    private Takedown.Target targetOf(String subject) throws FetchException {
        Optional<URI> pds = TakedownRequest.pdsOf(subject);
        if (pds.isPresent()) {
            return Takedown.Target.ofPds(pds.get());
        }
        AtUri uri = AtUri.parse(subject);
        scribe.trackers().awaitWholeLedger();
        Optional<Did> known = database.call(sql -> Ledger.identify(sql, uri.authority()));
        if (known.isEmpty() && uri.collection() == null) {
            Takedown.Target host = new Takedown.Target(uri.authority().value());
            if (database.call(sql -> new StoredTakedowns(sql).knows(host))) {
                return host;
            }
        }
        Did did = known.isPresent() ? known.get() : repositories.identify(uri.authority());
        return Takedown.Target.of(new AtUri(did, uri.collection(), uri.rkey())
                .asRecord()
                .map(Subject::of)
                .orElse(Subject.of(did)));
    }

    /** A second order keeps the time of the first, and its reason unless it gives one. */
    private Job.Ending takeDown(JobRun run, Takedown.Target target, Optional<Takedown> standing, String reason) {
        Takedown takedown = standing.map(
                        first -> new Takedown(reason.isEmpty() ? first.reason() : reason, first.time()))
                .orElseGet(() -> new Takedown(reason, Instant.now().truncatedTo(ChronoUnit.MILLIS)));
        announce(run, "Taking down", new StoredTakedowns.Kept(target, takedown));
        if (!standing.equals(Optional.of(takedown))) {
            scribe.write(List.of(new LogEntry.TakedownEntry(target, takedown)));
        }
        hosts.enforce();
        return new Job.Ending(true, "Taken down. " + reach(target));
    }

    private Job.Ending undo(JobRun run, Takedown.Target target, Optional<Takedown> standing) {
        if (standing.isPresent()) {
            announce(run, "Undoing the takedown of", new StoredTakedowns.Kept(target, standing.get()));
            scribe.write(List.of(new LogEntry.TakedownEntry(target, null)));
        } else if (run.findReport(REPORT).isEmpty()) { // or this job has done it, and was begun again
            return new Job.Ending(
                    false,
                    "The " + target.kind() + " " + target
                            + " is not taken down. See what is with: weir takedown --list");
        }
        hosts.enforce();
        return new Job.Ending(true, "Undone.");
    }

    private static void announce(JobRun run, String doing, StoredTakedowns.Kept kept) {
        if (run.findReport(REPORT).isEmpty()) {
            run.report(
                    doing + " the " + kept.target().kind() + " " + kept.target(),
                    kept.describe().put("type", REPORT));
        }
    }

    /** Says so if nothing is known by that name, which may be a slip. */
    private String reach(Takedown.Target target) {
        Subject subject = target.subject().orElse(null);
        return database.call(sql -> {
            if (subject == null) {
                return "Accounts on the host now: " + new StoredTakedowns(sql).accountsOn(target.name())
                        + ". Any that arrive are hidden too.";
            }
            boolean isKnown = subject.asRecord()
                    .map(uri -> Ledger.holds(sql, uri))
                    .orElseGet(() -> Ledger.load(sql, subject.did()).head() != null);
            return isKnown
                    ? "It is hidden from everybody."
                    : "Weir has no such " + target.kind() + " now, and will hide it if it arrives.";
        });
    }
}

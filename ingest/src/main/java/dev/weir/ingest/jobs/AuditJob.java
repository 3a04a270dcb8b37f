package dev.weir.ingest.jobs;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.ingest.resync.Fetcher;
import dev.weir.ingest.resync.PdsVisit;
import dev.weir.ingest.resync.Tally;
import dev.weir.ingest.rules.Reconciliation;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.jobs.JobRunner;
import dev.weir.storage.postgres.Database;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** {@code weir audit}: compares accounts with their repositories, record by record, and repairs them if asked to. */
public record AuditJob(Database database, Fetcher fetcher) implements JobRunner.Work {
    private static final int THREADS = 8;
    private static final int PAGE = 1000;

    private enum Outcome {
        SAME,
        DIFFERENT,
        FAILED
    }

    @Override
    public Job.Ending run(JobRun run) {
        NamedAccounts named = NamedAccounts.of(run, fetcher.repositories());
        boolean repairs = run.request().bool("repair");
        boolean takesAll = named.isEmpty() && run.request().bool("all");
        fetcher.trackers().awaitWholeLedger();
        List<Did> page = !named.isEmpty()
                ? List.copyOf(named.found())
                : database.call(sql -> takesAll
                        ? Upkeep.auditedAfter(sql, "", PAGE)
                        : Upkeep.auditedSample(sql, (int) run.request().integer("sample")));
        long total = takesAll ? database.call(Upkeep::countAudited) : page.size();

        Map<Outcome, Long> counts = new EnumMap<>(Map.of(Outcome.FAILED, (long) named.unknown()));
        ExecutorService workers = Executors.newFixedThreadPool(THREADS, Threads.named("audit"));
        try {
            long done = 0;
            while (!page.isEmpty() && !run.stop().isRaised()) {
                for (var outcome : page.stream()
                        .map(did -> CompletableFuture.supplyAsync(() -> audit(run, did, repairs), workers))
                        .toList()) {
                    counts.merge(fetcher.trackers().await(outcome), 1L, Long::sum);
                    run.progress(++done, Math.max(done, total));
                }
                String last = page.get(page.size() - 1).value();
                page = takesAll ? database.call(sql -> Upkeep.auditedAfter(sql, last, PAGE)) : List.of();
            }
        } finally {
            workers.shutdownNow();
        }
        long different = counts.getOrDefault(Outcome.DIFFERENT, 0L);
        long failed = counts.getOrDefault(Outcome.FAILED, 0L);
        return new Job.Ending(
                failed == 0,
                "Accounts that agree with their PDS: %s. %s: %s. Not checked: %s.%s"
                        .formatted(
                                counts.getOrDefault(Outcome.SAME, 0L),
                                repairs ? "Repaired" : "Different",
                                different,
                                failed,
                                repairs || different == 0 ? "" : " Run it with --repair to fix them."));
    }

    private Outcome audit(JobRun run, Did did, boolean repairs) {
        MapValue.Builder line = NamedAccounts.lineFor(did);
        try {
            if (fetcher.trackers().ledger().load(did).head() == null) {
                throw new FetchException("it is not tracked. Fetch it with weir backfill " + did);
            }
            Optional<String> finding = fetcher.visit(did, visit -> compare(visit, repairs, line));
            finding.ifPresent(text -> run.report(did + text, line.put("outcome", repairs ? "repaired" : "different")));
            return finding.isPresent() ? Outcome.DIFFERENT : Outcome.SAME;
        } catch (FetchException | Reconciliation.OvertakenException e) {
            run.report(did + " was not checked: " + e.getMessage(), line.put("outcome", "failed"));
            return Outcome.FAILED;
        }
    }

    /** What differs, in words that follow the DID. The same goes into {@code line} as fields. */
    private static Optional<String> compare(PdsVisit visit, boolean repairs, MapValue.Builder line)
            throws FetchException {
        AccountStatus ours = visit.resync().account().status();
        AccountStatus theirs = visit.standing().status();
        if (ours.active() != theirs.active()) {
            line.put("status", describe(ours)).put("pdsStatus", describe(theirs));
            if (repairs && !visit.believe(theirs)) {
                throw new FetchException("it is " + describe(ours) + " here and " + describe(theirs)
                        + " at its PDS, but the relay does not confirm that");
            }
            return Optional.of((repairs ? " was " : " is ") + describe(ours) + " here, and is " + describe(theirs)
                    + " at its PDS");
        } else if (!ours.active()) {
            return Optional.empty();
        }
        Tally tally = visit.withRepository(repo ->
                repairs ? visit.resync().apply(repo, true) : visit.resync().compare(repo));
        if (tally.leftOut() > 0) {
            throw new FetchException("it cannot be made whole." + tally.leftOutNote());
        }
        StringJoiner counts =
                new StringJoiner(", ", repairs ? " had records that were " : " has records that are ", "");
        for (Tally.Kind kind : Tally.Kind.values()) {
            line.put(kind.label(), tally.count(kind));
            counts.add(kind.label() + ": " + tally.count(kind));
        }
        StringBuilder text = new StringBuilder(counts.toString());
        List<MapValue> examples = new ArrayList<>();
        tally.examples().forEach((path, kind) -> {
            RecordUri uri = new RecordUri(visit.resync().account().did(), path);
            text.append("\n  %-8s %s".formatted(kind.label(), uri));
            examples.add(MapValue.builder()
                    .putText("uri", uri)
                    .put("difference", kind.label())
                    .build());
        });
        line.put("examples", examples);
        return tally.total() == 0 ? Optional.empty() : Optional.of(text.toString());
    }

    private static String describe(AccountStatus status) {
        return status.active() ? "active" : requireNonNullElse(status.reason(), "inactive");
    }
}

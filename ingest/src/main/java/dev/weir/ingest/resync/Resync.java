package dev.weir.ingest.resync;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.syntax.Did;
import dev.weir.ingest.pipeline.Decision;
import dev.weir.ingest.pipeline.Trackers;
import dev.weir.ingest.rules.AccountState;
import dev.weir.ingest.rules.Differences;
import dev.weir.ingest.rules.Reconciliation;
import dev.weir.storage.entries.Head;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One {@link Reconciliation}, driven from a thread that may block. Closing it gives up whatever is unfinished. */
public final class Resync implements AutoCloseable {
    private static final int CHUNK_RECORDS = 2000;
    private static final int CHUNK_BYTES = 1024 * 1024;

    private final Trackers trackers;
    private final Did did;
    private final Reconciliation reconciliation;
    private final List<Differences.Difference> chunk = new ArrayList<>();
    private final Tally tally = new Tally();
    private Runnable onKey = () -> {};
    private CompletableFuture<Boolean> lastWrite = CompletableFuture.completedFuture(true);

    private Resync(Trackers trackers, Did did, Reconciliation reconciliation) {
        this.trackers = trackers;
        this.did = did;
        this.reconciliation = reconciliation;
    }

    /** Call it before asking for the repository. Empty while another resync of the account is under way. */
    public static Optional<Resync> tryBegin(Trackers trackers, Did did) {
        return trackers.decide(did, tracker -> tracker.begin(trackers.coverage().get()))
                .result()
                .map(reconciliation -> new Resync(trackers, did, reconciliation));
    }

    /** Waits for its turn. */
    static Resync begin(Trackers trackers, Did did) {
        Optional<Resync> resync = tryBegin(trackers, did);
        while (resync.isEmpty()) {
            trackers.stop().pause(Duration.ofMillis(50));
            resync = tryBegin(trackers, did);
        }
        return resync.get();
    }

    /** Has this run for each of the repository's keys, as it is compared. */
    public void onEachKey(Runnable observer) {
        onKey = observer;
    }

    /** The account when this began. */
    public AccountState account() {
        return reconciliation.asked();
    }

    /** Makes the log equal to a verified repository. See {@link Reconciliation#finish} for {@code isCurrent}. */
    public Tally apply(RepoSnapshot repo, boolean isCurrent) throws FetchException {
        refuseIfUnfit(repo);
        if (account().mark() == Head.Resync.LISTED
                && !hasTrackedCollection(repo)
                && isCurrent
                && step(steps -> steps.under(trackers.coverage().get()).forget())) {
            return tally;
        }
        trackers.awaitLedger(
                did,
                run(steps -> steps.adopt(
                        new Head.Repo(repo.commit().rev(), repo.commit().data()))));
        walk(repo, differences -> write(differences, repo));
        trackers.await(run(steps -> steps.under(trackers.coverage().get()).finish(isCurrent))
                .written());
        if (tally.leftOut() == 0) {
            trackers.ledger().noteWhole(did);
        }
        return tally;
    }

    /** Says how the log differs from a verified repository, and changes nothing. */
    public Tally compare(RepoSnapshot repo) throws FetchException {
        refuseIfUnfit(repo);
        trackers.awaitLedger(did, run(steps -> {}));
        walk(
                repo,
                differences -> step(steps -> differences.stream()
                                .filter(found -> !steps.isTouchedAfter(
                                        found.path(), repo.commit().rev()))
                                .toList())
                        .forEach(tally::add));
        return tally;
    }

    /** Deletes every record of a deleted account. */
    Tally purge() {
        trackers.awaitLedger(did, run(steps -> {}));
        walk(null, differences -> write(differences, null));
        trackers.await(run(steps -> steps.finish(true)).written());
        trackers.ledger().noteWhole(did);
        return tally;
    }

    /** Runs a step on the account's thread, and returns when what it wrote is in the log. */
    public <T> T step(Function<Reconciliation, T> step) {
        Decision<T> decision = trackers.decide(did, tracker -> step.apply(reconciliation));
        trackers.await(decision.written());
        return decision.result();
    }

    private Decision<?> run(Consumer<Reconciliation> step) {
        return trackers.decide(did, tracker -> {
            step.accept(reconciliation);
            return true;
        });
    }

    private void refuseIfUnfit(RepoSnapshot repo) throws FetchException {
        String objection = reconciliation.objection(repo.commit().rev(), Instant.now());
        if (objection != null) {
            throw new FetchException(objection);
        }
    }

    private boolean hasTrackedCollection(RepoSnapshot repo) {
        return reconciliation.coverage().wanted().collections().stream().anyMatch(repo::holds);
    }

    /** A null repository is an empty one. */
    private void walk(@Nullable RepoSnapshot repo, Consumer<List<Differences.Difference>> take) {
        Runnable flush = () -> {
            take.accept(List.copyOf(chunk));
            chunk.clear();
        };
        Differences differences = new Differences(
                trackers.ledger().records(did), reconciliation.coverage().wanted(), difference -> {
                    chunk.add(difference);
                    if (chunk.size() == CHUNK_RECORDS) {
                        flush.run();
                    }
                });
        if (repo != null) {
            repo.forEach((key, cid) -> {
                differences.accept(key, cid);
                onKey.run();
            });
        }
        differences.end();
        flush.run();
    }

    private void write(List<Differences.Difference> differences, @Nullable RepoSnapshot repo) {
        List<Proof.Change> changes = new ArrayList<>();
        int bytes = 0;
        for (Differences.Difference difference : differences) {
            tally.add(difference);
            Cid cid = difference.cid();
            Bytes record = cid == null ? null : requireNonNull(repo).record(cid);
            changes.add(new Proof.Change(difference.path(), record));
            bytes += record == null ? 0 : record.length();
            if (bytes >= CHUNK_BYTES) {
                submit(changes);
                bytes = 0;
            }
        }
        submit(changes);
    }

    /** Each lot waits for the one before to reach the log, which bounds the memory that a resync takes. */
    private void submit(List<Proof.Change> changes) {
        trackers.await(lastWrite);
        Decision<?> lot = run(steps -> steps.write(changes, Instant.now()));
        lastWrite = lot.written();
        tally.leaveOut(lot.leftOut());
        changes.clear();
    }

    @Override
    public void close() {
        if (!trackers.stop().isRaised()) {
            run(Reconciliation::abandon);
        }
    }
}

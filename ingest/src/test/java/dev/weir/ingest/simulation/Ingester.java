package dev.weir.ingest.simulation;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.ingest.rules.AccountTracker;
import dev.weir.ingest.rules.Coverage;
import dev.weir.ingest.rules.Differences;
import dev.weir.ingest.rules.Policy;
import dev.weir.ingest.rules.Reconciliation;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * One life of ingest, cut into steps that the simulation can take in any order. Every decision is made by the real
 * {@link AccountTracker}, {@link Reconciliation} and {@link Differences}; this only carries things between them.
 */
final class Ingester {
    private static final Coverage COVERAGE = new Coverage(new Wanted(Set.of(Author.WANTED), Set.of()), Set.of(), 1);

    final AccountTracker tracker;

    private final Author author;
    private final Store store;
    private final Store.View ledger;
    private final Supplier<Instant> clock;
    private final int epoch;
    private final List<LogEntry> unwritten = new ArrayList<>();
    private final Deque<Runnable> resyncSteps = new ArrayDeque<>();
    private long handled;
    private long durable;
    private boolean isParked;
    private boolean isFenced;

    Ingester(Author author, Store store, Store.View ledger, Supplier<Instant> clock) {
        this.author = author;
        this.store = store;
        this.ledger = ledger;
        this.clock = clock;
        epoch = ++store.epoch;
        tracker = new AccountTracker(new Policy(1, true), ledger.catchUp().account);
        handled = store.cursor;
        durable = handled;
    }

    boolean isIdle() {
        return handled == author.stream.size() && unwritten.isEmpty() && resyncSteps.isEmpty() && !isQueued();
    }

    /** A commit takes two steps, since anything may happen while its key is looked up. */
    void takeFrame(boolean lookupFails) {
        if (handled == author.stream.size()) {
            return;
        }
        long seq = handled + 1;
        Author.Frame frame = author.stream.get((int) handled);
        if (isParked) {
            isParked = false;
            Proof.Refused refused = lookupFails
                    ? new Proof.Refused(RefusalReason.LOOKUP_FAILED, "")
                    : tracker.accept(Author.eventOf(frame, seq), frame.proof(), COVERAGE, clock.get());
            if (refused != null) {
                tracker.refuse(refused.reason());
            }
        } else if (!tracker.isRepeat(seq) && frame.proof() != null) {
            Proof.Refused refused = tracker.screen(frame.proof().commit().rev(), clock.get());
            isParked = refused == null;
            if (refused != null) {
                tracker.refuse(refused.reason());
            }
        } else if (!tracker.isRepeat(seq) && tracker.state().head() != null) {
            boolean isOverruled = tracker.isDoubtful(frame.status()) && author.status.active();
            tracker.setStatus(seq, isOverruled ? tracker.state().status() : frame.status());
        }
        handled += isParked ? 0 : 1;
        unwritten.addAll(tracker.takeEntries());
    }

    void commitTransaction() {
        unwritten.addAll(tracker.takeEntries());
        isFenced = isFenced || !store.append(epoch, unwritten);
        unwritten.clear();
        durable = handled;
    }

    void saveCursor() {
        store.cursor = epoch == store.epoch ? durable : store.cursor;
    }

    private boolean isQueued() {
        Head.Resync mark = tracker.state().mark();
        return mark != null
                && (tracker.state().status().active() || mark == Head.Resync.DELETED || mark == Head.Resync.AUDIT);
    }

    /** Takes the next step of the resync, or begins one. The PDS may serve a repository that is {@code behind}. */
    void resync(int behind) {
        try {
            if (!resyncSteps.isEmpty()) {
                resyncSteps.remove().run();
            } else if (isQueued()) {
                Reconciliation steps = tracker.begin(COVERAGE).orElseThrow();
                resyncSteps.add(
                        steps.asked().mark() == Head.Resync.DELETED
                                ? () -> compare(steps, new TreeMap<>(), true)
                                : () -> ask(steps, behind));
            }
        } catch (Reconciliation.OvertakenException e) {
            resyncSteps.clear();
        }
        unwritten.addAll(tracker.takeEntries());
    }

    /** As {@code weir import} does, with any revision that the account has had. */
    void importFile(Author.Snapshot file) {
        if (resyncSteps.isEmpty() && !tracker.state().status().equals(AccountStatus.DELETED)) {
            Reconciliation steps = tracker.begin(COVERAGE).orElseThrow();
            resyncSteps.add(() -> adopt(steps, file, false));
        }
    }

    private void ask(Reconciliation steps, int behind) {
        AccountStatus status = author.status;
        Author.Snapshot current = author.now();
        Author.Snapshot served = author.history.get(Math.max(0, author.history.size() - 1 - behind));
        resyncSteps.add(() -> {
            boolean isAudit = steps.asked().mark() == Head.Resync.AUDIT;
            if (((isAudit || !status.active()) && steps.takeStatus(status, false))
                    || (isAudit && steps.confirm(status.active() ? current.rev() : null))) {
                return;
            } else if (status.active()) {
                adopt(steps, served, true);
            } else {
                steps.abandon();
            }
        });
    }

    private void adopt(Reconciliation steps, Author.Snapshot repo, boolean isCurrent) {
        if (steps.objection(repo.rev(), clock.get()) != null) {
            steps.abandon();
            return;
        }
        steps.adopt(new Head.Repo(repo.rev(), repo.data()));
        resyncSteps.add(() -> compare(steps, repo.records(), isCurrent));
    }

    private void compare(Reconciliation steps, SortedMap<String, Bytes> records, boolean isCurrent) {
        commitTransaction();
        List<Differences.Stored> stored = ledger.catchUp().records.entrySet().stream()
                .map(record -> new Differences.Stored(
                        record.getKey(), Cid.ofBlock(record.getValue().block())))
                .toList();
        Differences differences = new Differences(
                stored.iterator(),
                COVERAGE.wanted(),
                found -> resyncSteps.add(() -> steps.write(
                        List.of(new Proof.Change(
                                found.path(),
                                found.cid() == null
                                        ? null
                                        : records.get(found.path().toString()))),
                        clock.get())));
        records.forEach((path, block) -> differences.accept(path, Cid.ofBlock(block)));
        differences.end();
        resyncSteps.add(() -> steps.finish(isCurrent));
    }
}

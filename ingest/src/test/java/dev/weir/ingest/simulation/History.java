package dev.weir.ingest.simulation;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One random run: drops, repeats, stale hosts, imports, crashes at any step, takeovers, compaction and rebuilds. */
final class History {
    private static final int STEPS = 250;

    private final Random random;
    private final Author author;
    private final Store store;
    private final Store.View ledger;
    private final Map<RecordUri, LogEntry.RecordEntry> lastLogged = new HashMap<>();
    private final List<Runnable> delayed = new ArrayList<>();

    /** Whether a commit can go missing with nothing after it to show that. Only then is a last audit allowed. */
    private final boolean isLossy;

    private Store.View tables;
    private Ingester ingest;
    private Ingester replaced;
    private Instant now = Author.EPOCH;

    History(long seed, Set<Store.Fence> fences) {
        random = new Random(seed);
        random.nextInt(); // the first draws of neighbouring seeds are alike
        isLossy = random.nextBoolean();
        author = new Author(random);
        store = new Store(fences, this::checkEntry);
        ledger = store.new View();
        tables = store.new View();
    }

    void run() {
        IntStream.range(0, random.nextInt(3)).forEach(n -> author.commit(false));
        author.commit(true);
        restart();
        for (int step = 0; step < STEPS; step++) {
            now = now.plusMillis(1);
            step();
        }
        settle();
        checkEnd();
    }

    private void restart() {
        replaced = ingest;
        ingest = new Ingester(author, store, ledger, () -> now);
    }

    private void step() {
        int roll = random.nextInt(100);
        if (roll < 12) {
            author.commit(!isLossy || random.nextInt(4) > 0);
        } else if (roll < 14) {
            author.repeatAnOldCommit();
        } else if (roll < 16 && (!author.status.active() || random.nextBoolean())) {
            author.changeStatus();
        } else if (roll < 19) {
            restart();
        } else if (roll < 20) {
            ingest.importFile(author.history.get(random.nextInt(author.history.size())));
        } else if (roll < 21 && ingest.tracker.state().head() != null) {
            ingest.tracker.mark(random.nextBoolean() ? Head.Resync.AUDIT : Head.Resync.REQUESTED);
        } else if (roll < 23) {
            store.compact(random.nextLong(store.end + 1), Math.min(ledger.offset, tables.offset));
        } else if (roll < 24) {
            tables = store.new View();
        } else if (roll < 32) {
            delayed.add(tables.read(1 + random.nextInt(4)));
        } else if (roll < 38 && !delayed.isEmpty()) {
            delayed.remove(random.nextInt(delayed.size())).run();
        } else {
            work(replaced != null && random.nextInt(8) == 0 ? replaced : ingest);
        }
    }

    private void work(Ingester worker) {
        switch (random.nextInt(9)) {
            case 0, 1, 2, 3 -> worker.takeFrame(random.nextInt(12) == 0);
            case 4, 5, 6 -> worker.resync(isLossy && random.nextInt(4) == 0 ? random.nextInt(4) : 0);
            case 7 -> worker.commitTransaction();
            default -> worker.saveCursor();
        }
    }

    private void settle() {
        drain();
        if (isLossy && ingest.tracker.state().head() != null) {
            ingest.tracker.mark(Head.Resync.AUDIT);
            drain();
        }
        tables.catchUp();
        delayed.forEach(Runnable::run);
    }

    private void drain() {
        int rounds = 0;
        do {
            promise("6: work comes to an end", rounds++ < 1000);
            ingest.takeFrame(false);
            ingest.resync(0);
            ingest.commitTransaction();
        } while (!ingest.isIdle());
    }

    private void checkEntry(LogEntry entry) {
        if (entry instanceof LogEntry.RecordEntry record) {
            String path = record.uri().path().toString();
            promise(
                    "1: only what the account signed is logged",
                    record.block() == null
                            || author.history.stream()
                                    .anyMatch(repo -> repo.rev().equals(record.rev())
                                            && record.block()
                                                    .equals(repo.records().get(path))));
            LogEntry.RecordEntry before = lastLogged.put(record.uri(), record);
            promise(
                    "7: a record never goes back to an older revision",
                    before == null || !before.rev().isAfter(record.rev()));
            promise(
                    "2: the log never repeats itself, so no time of entry moves",
                    before == null || record.block() == null || !record.block().equals(before.block()));
        }
    }

    private void checkEnd() {
        Map<String, Bytes> held = new TreeMap<>();
        tables.records.forEach((path, record) -> held.put(path, record.block()));
        boolean isServed = tables.account.status().active() && tables.account.head() != null;
        promise(
                "2: exact after any crash",
                author.status.active() ? isServed && held.equals(author.now().records()) : !isServed);
        promise("7: a deleted account's records go", !author.status.equals(AccountStatus.DELETED) || held.isEmpty());

        store.compact(store.end, store.end);
        Store.View replayed = store.new View().catchUp();
        promise(
                "3: a replay after compaction gives the same tables",
                replayed.records.equals(tables.records) && replayed.account.equals(tables.account));
        promise(
                "7: what is deleted leaves the log",
                store.log.values().stream()
                                .filter(LogEntry.RecordEntry.class::isInstance)
                                .count()
                        == held.size());
    }

    private static void promise(String name, boolean holds) {
        if (!holds) {
            throw new AssertionError("Promise " + name);
        }
    }
}

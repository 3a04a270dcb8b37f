package dev.weir.ingest.simulation;

import dev.weir.ingest.rules.AccountState;
import dev.weir.storage.entries.LogEntry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** What Kafka and PostgreSQL promise: a compacted log that fences old writers, and readers whose offsets are fenced too. */
final class Store {
    /** A fence that a test can take out, to show that the promises rest on it. */
    enum Fence {
        WRITER,
        READER
    }

    final NavigableMap<Long, LogEntry> log = new TreeMap<>();
    final Set<Fence> fences;
    final Consumer<LogEntry> onAppend;
    long end;
    long cursor;
    int epoch;

    Store(Set<Fence> fences, Consumer<LogEntry> onAppend) {
        this.fences = fences;
        this.onAppend = onAppend;
    }

    static Object keyOf(LogEntry entry) {
        return entry instanceof LogEntry.RecordEntry record ? record.uri() : entry.getClass();
    }

    /** All or nothing. Returns false if the writer has been fenced. */
    boolean append(int writerEpoch, List<LogEntry> entries) {
        if (writerEpoch != epoch && fences.contains(Fence.WRITER)) {
            return false;
        }
        for (LogEntry entry : entries) {
            onAppend.accept(entry);
            log.put(end++, entry);
        }
        return true;
    }

    /** Drops replaced entries before a point, and the tombstones there that every reader has passed. */
    void compact(long before, long slowestReader) {
        Map<Object, Long> last = new HashMap<>();
        log.forEach((offset, entry) -> last.put(keyOf(entry), offset));
        log.headMap(before)
                .entrySet()
                .removeIf(entry -> !last.get(keyOf(entry.getValue())).equals(entry.getKey())
                        || (entry.getKey() < slowestReader
                                && entry.getValue() instanceof LogEntry.RecordEntry record
                                && record.block() == null));
    }

    /** What one reader has built: the last entry of each key. */
    final class View {
        final SortedMap<String, LogEntry.RecordEntry> records = new TreeMap<>();
        AccountState account = AccountState.untracked(Author.DID);
        long offset;

        /** Reads a batch now, and returns the transaction that applies it, which may run much later. */
        Runnable read(int most) {
            long from = offset;
            long to = Math.min(end, from + most);
            List<LogEntry> entries = List.copyOf(log.subMap(from, to).values());
            return () -> {
                if (offset == from || !fences.contains(Fence.READER)) {
                    entries.forEach(this::apply);
                    offset = Math.max(offset, to);
                }
            };
        }

        View catchUp() {
            read(Integer.MAX_VALUE).run();
            return this;
        }

        private void apply(LogEntry entry) {
            account = account.after(List.of(entry));
            if (entry instanceof LogEntry.RecordEntry record) {
                records.compute(record.uri().path().toString(), (path, old) -> record.block() == null ? null : record);
            }
        }
    }
}

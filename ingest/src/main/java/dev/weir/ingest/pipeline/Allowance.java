package dev.weir.ingest.pipeline;

import dev.weir.atproto.syntax.RecordUri;
import dev.weir.ingest.ledger.Holdings;
import dev.weir.storage.entries.LogEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an account's records in the log within a limit, by leaving out new ones. Updates and deletes always pass.
 *
 * <p>Far from the limit it only adds up writes, which overestimates the records and costs nothing. Near it, it also
 * remembers the writes that the ledger has yet to read. When the estimate passes the limit, those and the ledger
 * together say exactly which records the log has. A commit's own word on what is new is never taken: an update of a
 * record that was left out is a new record here.
 */
final class Allowance {
    /** If the ledger is more than this many of the account's records behind, records pass until it has caught up. */
    static final long NEAR = 50_000;

    /** The entries to write, and the records that were taken out of them. */
    record Admitted(List<LogEntry> entries, List<RecordUri> leftOut) {}

    private record Write(boolean isPresent, AtomicLong before) {}

    private final long limit;
    private final LongPredicate ledgerHasReached;
    private final Function<Collection<RecordUri>, Holdings> ledger;
    private long records;
    private boolean isExact;

    /** Each path's last write, the oldest first, from the offset {@code since} on. Null far from the limit. */
    private @Nullable Map<RecordUri, Write> recent;

    private AtomicLong since = new AtomicLong();

    Allowance(
            long limit,
            long records,
            LongPredicate ledgerHasReached,
            Function<Collection<RecordUri>, Holdings> ledger) {
        this.limit = limit;
        this.records = records;
        this.ledgerHasReached = ledgerHasReached;
        this.ledger = ledger;
    }

    /** The offset is one past the account's earlier records. Pass what is admitted to {@link #noteWritten}. */
    Admitted admit(List<LogEntry> entries, AtomicLong recordsBefore) {
        long most = records;
        for (LogEntry entry : entries) {
            most += entry instanceof LogEntry.RecordEntry record && record.block() != null ? 1 : 0;
        }
        if (most <= limit - NEAR) {
            recent = null;
            isExact = false;
        } else if (recent == null) {
            recent = new LinkedHashMap<>();
            since = recordsBefore;
        }
        if (recent != null && (isExact || (most > limit && ledgerHasReached.test(since.get())))) {
            return admitExactly(entries, recent);
        }
        records = most;
        return new Admitted(entries, List.of());
    }

    private Admitted admitExactly(List<LogEntry> entries, Map<RecordUri, Write> unread) {
        List<LogEntry.RecordEntry> changes = recordsIn(entries);
        if (changes.isEmpty()) {
            return new Admitted(entries, List.of());
        }
        Set<RecordUri> asked = new HashSet<>(isExact ? Set.of() : unread.keySet());
        changes.forEach(change -> asked.add(change.uri()));
        Holdings stored = ledger.apply(asked);
        Predicate<RecordUri> isPresent = uri -> {
            Write write = unread.get(uri);
            return write == null ? stored.present().contains(uri) : write.isPresent();
        };
        if (!isExact) {
            records = stored.records()
                    - stored.present().size()
                    + asked.stream().filter(isPresent).count();
            isExact = true;
        }
        // Deletes first, so that a commit can replace one record by another. No path is changed twice in one lot.
        records -= changes.stream()
                .filter(change -> change.block() == null && isPresent.test(change.uri()))
                .count();
        List<LogEntry> kept = new ArrayList<>();
        List<RecordUri> leftOut = new ArrayList<>();
        for (LogEntry entry : entries) {
            if (entry instanceof LogEntry.RecordEntry record
                    && record.block() != null
                    && !isPresent.test(record.uri())) {
                if (records >= limit) {
                    leftOut.add(record.uri());
                    continue;
                }
                records++;
            }
            kept.add(entry);
        }
        return new Admitted(kept, leftOut);
    }

    /** The offset is one past these entries, once they are in the log. */
    void noteWritten(List<LogEntry> entries, AtomicLong before) {
        if (recent == null) {
            return;
        }
        Iterator<Write> oldest = recent.values().iterator();
        while (oldest.hasNext() && ledgerHasReached.test(oldest.next().before().get())) {
            oldest.remove();
        }
        for (LogEntry.RecordEntry record : recordsIn(entries)) {
            recent.remove(record.uri());
            recent.put(record.uri(), new Write(record.block() != null, before));
        }
    }

    private static List<LogEntry.RecordEntry> recordsIn(List<LogEntry> entries) {
        return entries.stream()
                .filter(LogEntry.RecordEntry.class::isInstance)
                .map(LogEntry.RecordEntry.class::cast)
                .toList();
    }
}

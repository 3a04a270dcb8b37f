package dev.weir.ingest.moderation;

import dev.weir.atproto.labels.Label;
import dev.weir.ingest.ledger.StoredLabels;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.postgres.Database;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The one writer of labels. Each method decides by the ledger, and returns only when the ledger has what it wrote, so
 * the next decides by all of the log: the log never repeats itself, and no label replaces a newer one.
 */
final class LabelWriter {
    private static final int REVISED_AT_ONCE = 2000;

    private final Database database;
    private final Scribe scribe;
    private final Labelers labelers;

    LabelWriter(Database database, Scribe scribe, Labelers labelers) {
        this.database = database;
        this.scribe = scribe;
        this.labelers = labelers;
    }

    synchronized void write(List<Label> verified) {
        Map<Label.Key, Label> newest = new LinkedHashMap<>();
        verified.forEach(label -> newest.merge(label.key(), label, (a, b) -> b.replaces(a) ? b : a));
        for (LogEntry.LabelEntry stored : database.call(sql -> new StoredLabels(sql).find(newest.keySet()))) {
            newest.computeIfPresent(
                    stored.label().key(), (key, label) -> label.replaces(stored.label()) ? label : null);
        }
        List<LogEntry.LabelEntry> entries = log(newest.values());
        entries.forEach(entry ->
                labelers.count(entry.effect() == LabelEffect.APPLIES ? LabelOutcome.APPLIED : LabelOutcome.NEGATED, 1));
        labelers.count(LabelOutcome.OUTDATED, verified.size() - entries.size());
    }

    /** Logs some of the labels whose time has come as negated, and says whether there were any. */
    synchronized boolean expire() {
        int expired = revise(labels -> labels.expired(Instant.now(), REVISED_AT_ONCE));
        labelers.count(LabelOutcome.EXPIRED, expired);
        return expired > 0;
    }

    /** The same for the labels of labelers that have left the options, or are back in them. */
    synchronized boolean followOptions() {
        return revise(labels -> labels.atOddsWith(labelers.dids, REVISED_AT_ONCE)) > 0;
    }

    private int revise(Function<StoredLabels, List<LogEntry.LabelEntry>> due) {
        return log(database.call(sql -> due.apply(new StoredLabels(sql))).stream()
                        .map(LogEntry.LabelEntry::label)
                        .toList())
                .size();
    }

    private List<LogEntry.LabelEntry> log(Collection<Label> labels) {
        Instant now = Instant.now();
        List<LogEntry.LabelEntry> entries = labels.stream()
                .map(label -> new LogEntry.LabelEntry(label, LabelEffect.of(label, now, labelers.dids)))
                .toList();
        scribe.write(entries);
        return entries;
    }
}

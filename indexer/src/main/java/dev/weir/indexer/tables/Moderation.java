package dev.weir.indexer.tables;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Stores a batch's statuses, labels and takedowns, and says how records stand after them. */
final class Moderation {
    /** The accounts and the single records whose stored rows must be written again. */
    record Affected(Set<Did> accounts, Set<RecordUri> records) {}

    private final Accounts accounts;
    private final Labels labels;
    private final AppPlan plan;
    private final Set<Nsid> collections;

    Moderation(String schema, AppPlan plan, Set<Nsid> collections) {
        accounts = new Accounts(schema);
        labels = new Labels(schema);
        this.plan = plan;
        this.collections = collections;
    }

    Affected store(Sql sql, Batch batch) {
        Map<Did, LogEntry.StatusEntry> statuses = batch.latest(LogEntry.StatusEntry.class, LogEntry::did);
        List<Labels.Change> changes = Labels.changesIn(batch, collections);
        Set<Did> touched = new HashSet<>(statuses.keySet());
        changes.stream()
                .map(Labels.Change::subject)
                .filter(subject -> subject.path() == null)
                .forEach(subject -> touched.add(subject.did()));

        Standings before = standings(sql, accounts.inactiveAmong(sql, touched), touched, List.of());
        accounts.storeStatuses(sql, statuses.values());
        Set<Subject> relabelled = labels.store(sql, changes);
        if (statuses.isEmpty() && relabelled.isEmpty()) {
            return new Affected(Set.of(), Set.of());
        }
        accounts.noteLabels(sql, relabelled);
        Standings after = standings(sql, accounts.inactiveAmong(sql, touched), touched, List.of());
        return new Affected(
                touched.stream()
                        .filter(did -> !before.of(did).equals(after.of(did)))
                        .collect(toSet()),
                relabelled.stream()
                        .flatMap(subject -> subject.asRecord().stream())
                        .collect(toSet()));
    }

    /** For records that are about to be written. It gives each of their authors a row among the accounts. */
    Standings standingsOf(Sql sql, Collection<RecordUri> records) {
        Set<Did> authors = records.stream().map(RecordUri::did).collect(toSet());
        Standings standings = standings(sql, accounts.enrol(sql, authors), authors, records);
        accounts.noteLabels(sql, standings.marks().keySet()); // a label can be older than its account's row
        return standings;
    }

    private Standings standings(Sql sql, Set<Did> inactive, Set<Did> dids, Collection<RecordUri> records) {
        return new Standings(
                inactive,
                dids.isEmpty()
                        ? Map.of()
                        : labels.marksOn(
                                sql,
                                Stream.concat(
                                        dids.stream().map(Subject::of),
                                        records.stream().map(Subject::of))),
                plan.extras().sensitive());
    }
}

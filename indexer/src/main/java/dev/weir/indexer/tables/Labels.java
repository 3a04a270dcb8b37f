package dev.weir.indexer.tables;

import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A generation's table of the labels that apply, whether or not their subjects have arrived. A takedown is kept there
 * as a {@code !takedown} whose source is no DID. What it hides is in no answer, so neither is it.
 */
final class Labels {
    private static final String TAKEDOWN = "!takedown";

    /** The value of a label, and the one version of a record that it is about, or null. */
    record Mark(String value, @Nullable String cid) {}

    /** A row that comes or goes. Only a labeler's has a label. */
    record Change(
            Subject subject,
            String source,
            String value,
            boolean applies,
            @Nullable Label label) {}

    private final String table;

    Labels(String schema) {
        table = Layout.quote(schema, Layout.LABELS);
    }

    void create(Sql sql) {
        sql.execute("""
                CREATE TABLE %s (
                    subject text COLLATE "C" NOT NULL,
                    source  text COLLATE "C" NOT NULL,
                    value   text COLLATE "C" NOT NULL,
                    cid     text,
                    label   bytea,
                    PRIMARY KEY (subject, source, value))""".formatted(table));
    }

    /** The last word of a batch on each key, apart from those about records that the app has no table for. */
    static List<Change> changesIn(Batch batch, Set<Nsid> collections) {
        List<Change> changes = new ArrayList<>();
        batch.latest(LogEntry.LabelEntry.class, entry -> entry.label().key())
                .forEach((key, entry) -> changes.add(new Change(
                        key.subject(),
                        key.source().value(),
                        key.value(),
                        entry.effect() == LabelEffect.APPLIES,
                        entry.label())));
        batch.latest(LogEntry.TakedownEntry.class, LogEntry.TakedownEntry::target)
                .forEach((target, entry) -> target.subject()
                        .ifPresent(subject -> changes.add(
                                new Change(subject, "operator", TAKEDOWN, entry.takedown() != null, null))));
        batch.latest(LogEntry.HostEntry.class, LogEntry::did)
                .forEach((did, entry) ->
                        changes.add(new Change(Subject.of(did), "host", TAKEDOWN, entry.isTakenDown(), null)));
        changes.removeIf(change -> change.subject().path() != null
                && !collections.contains(change.subject().path().collection()));
        return changes;
    }

    /** Returns the subjects that have gained or lost a row. */
    Set<Subject> store(Sql sql, List<Change> changes) {
        if (changes.isEmpty()) {
            return Set.of();
        }
        Set<Subject> changed = new HashSet<>(sql.list(
                """
                DELETE FROM %1$s WHERE ctid = ANY (ARRAY(
                    SELECT (SELECT ctid FROM %1$s WHERE subject = c.subject AND source = c.source AND value = c.value)
                    FROM unnest(?::text[], ?::text[], ?::text[]) c(subject, source, value)))
                RETURNING subject""".formatted(table),
                Labels::readSubject,
                Sql.texts(changes, Change::subject),
                Sql.texts(changes, Change::source),
                Sql.texts(changes, Change::value)));
        List<Change> added = changes.stream().filter(Change::applies).toList();
        if (!added.isEmpty()) {
            sql.update(
                    "INSERT INTO " + table
                            + " SELECT * FROM unnest(?::text[], ?::text[], ?::text[], ?::text[], ?::bytea[])",
                    Sql.texts(added, Change::subject),
                    Sql.texts(added, Change::source),
                    Sql.texts(added, Change::value),
                    Sql.texts(
                            added,
                            change -> change.label() == null
                                    ? null
                                    : change.label().cid()),
                    Sql.bytes(
                            added,
                            change -> change.label() == null
                                    ? null
                                    : change.label().encode()));
            added.forEach(change -> changed.add(change.subject()));
        }
        return changed;
    }

    /** Where there are no labels at all, the subjects are not even read. */
    Map<Subject, List<Mark>> marksOn(Sql sql, Stream<Subject> subjects) {
        Map<Subject, List<Mark>> marks = new HashMap<>();
        if (sql.first("SELECT true FROM " + table + " LIMIT 1", row -> true).isPresent()) {
            sql.forEach(
                    "SELECT subject, value, cid FROM " + table + " WHERE subject = ANY (?::text[])",
                    row -> marks.computeIfAbsent(readSubject(row), unused -> new ArrayList<>())
                            .add(new Mark(row.getString(2), row.getString(3))),
                    Sql.texts(subjects.toList()));
        }
        return marks;
    }

    private static Subject readSubject(ResultSet row) throws SQLException {
        return Subject.tryParse(row.getString(1)).orElseThrow();
    }
}

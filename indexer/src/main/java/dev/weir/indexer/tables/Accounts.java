package dev.weir.indexer.tables;

import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.Set;

/** A generation's table of statuses and handles. */
final class Accounts {
    private final String table;
    private final String labels;

    Accounts(String schema) {
        table = Layout.quote(schema, Layout.ACCOUNTS);
        labels = Layout.quote(schema, Layout.LABELS);
    }

    void create(Sql sql) {
        sql.execute("""
                CREATE TABLE %1$s (
                    _author            text COLLATE "C" PRIMARY KEY,
                    active             boolean NOT NULL DEFAULT true,
                    status             text,
                    handle             text COLLATE "C",
                    handle_verified_ms bigint NOT NULL DEFAULT 0,
                    _labelled          boolean NOT NULL DEFAULT false);
                CREATE INDEX ON %1$s (handle, handle_verified_ms, _author) WHERE handle IS NOT NULL""".formatted(table));
    }

    void storeStatuses(Sql sql, Collection<LogEntry.StatusEntry> entries) {
        if (!entries.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO %s (_author, active, status) SELECT * FROM unnest(?::text[], ?::boolean[], ?::text[])
                    ON CONFLICT (_author) DO UPDATE SET active = excluded.active, status = excluded.status""".formatted(table),
                    Sql.texts(entries, LogEntry::did),
                    Sql.booleans(entries, entry -> entry.status().active()),
                    Sql.texts(entries, entry -> entry.status().reason()));
        }
    }

    /** Two accounts may claim one handle. Readers choose between them, so no partition's indexer waits for another's. */
    void storeHandles(Sql sql, Collection<LogEntry.HandleEntry> entries) {
        if (!entries.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO %s (_author, handle, handle_verified_ms)
                    SELECT * FROM unnest(?::text[], ?::text[], ?::bigint[])
                    ON CONFLICT (_author)
                    DO UPDATE SET handle = excluded.handle, handle_verified_ms = excluded.handle_verified_ms""".formatted(table),
                    Sql.texts(entries, LogEntry::did),
                    Sql.texts(entries, entry -> entry.check().handle()),
                    Sql.longs(entries, entry -> entry.check().verifiedMillis()));
        }
    }

    /** Marks those of the accounts that have a label, on themselves or on any record, and no others. It adds no row. */
    void noteLabels(Sql sql, Collection<Subject> subjects) {
        if (!subjects.isEmpty()) {
            sql.update(
                    """
                    UPDATE %1$s a SET _labelled = NOT _labelled WHERE _author = ANY (?::text[]) AND _labelled <> (
                        EXISTS (SELECT FROM %2$s WHERE subject = a._author OFFSET 0) OR EXISTS (SELECT FROM %2$s WHERE %3$s OFFSET 0))""".formatted(table, labels, Layout.ownedBy("subject", "a._author")),
                    Sql.texts(subjects, Subject::did));
        }
    }

    Set<Did> inactiveAmong(Sql sql, Set<Did> accounts) {
        return accounts.isEmpty()
                ? Set.of()
                : Set.copyOf(sql.list(
                        "SELECT _author FROM " + table + " WHERE _author = ANY (?::text[]) AND NOT active",
                        row -> new Did(row.getString(1)),
                        Sql.texts(accounts)));
    }

    /** Gives each of the authors a row, and returns those that are not active. */
    Set<Did> enrol(Sql sql, Set<Did> authors) {
        if (authors.isEmpty()) {
            return Set.of();
        }
        return Set.copyOf(sql.list("""
                WITH found AS MATERIALIZED (
                        SELECT did, (SELECT active FROM %1$s WHERE _author = did) FROM unnest(?::text[]) did),
                    added AS (INSERT INTO %1$s (_author) SELECT did FROM found WHERE active IS NULL)
                SELECT did FROM found WHERE NOT active""".formatted(table), row -> new Did(row.getString(1)), Sql.texts(authors)));
    }
}

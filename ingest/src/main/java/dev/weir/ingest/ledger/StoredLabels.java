package dev.weir.ingest.ledger;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The ledger's labels: the log's last word on each subject, source and value. */
public record StoredLabels(Sql sql) {
    private static final String SELECT = "SELECT label, effect FROM labels l ";

    void store(Collection<LogEntry.LabelEntry> entries) {
        if (!entries.isEmpty()) {
            sql.update(
                    """
                    INSERT INTO labels SELECT * FROM unnest(?::text[], ?::text[], ?::text[], ?::text[], ?::bigint[], ?::bytea[])
                    ON CONFLICT (subject, source, value) DO UPDATE
                    SET effect = excluded.effect, expires_us = excluded.expires_us, label = excluded.label""",
                    Sql.texts(entries, entry -> entry.label().subject()),
                    Sql.texts(entries, entry -> entry.label().source()),
                    Sql.texts(entries, entry -> entry.label().value()),
                    Sql.texts(entries, entry -> entry.effect().label()),
                    Sql.longs(
                            entries,
                            entry -> Optional.ofNullable(entry.label().expires())
                                    .map(Datetimes::toMicros)
                                    .orElse(Long.MAX_VALUE)),
                    Sql.bytes(entries, entry -> entry.label().encode()));
        }
    }

    /** The labelers are read again from their start, in case the log has lost some of what they said. */
    void reset() {
        sql.update("DELETE FROM labels");
        sql.update("UPDATE labelers SET seq = 0, query_cursor = ''");
    }

    public List<LogEntry.LabelEntry> find(Collection<Label.Key> keys) {
        return sql.list(
                "SELECT found.* FROM unnest(?::text[], ?::text[], ?::text[]) k(subject, source, value), LATERAL ("
                        + SELECT
                        + "WHERE l.subject = k.subject AND l.source = k.source AND l.value = k.value OFFSET 0) found",
                StoredLabels::read,
                Sql.texts(keys, Label.Key::subject),
                Sql.texts(keys, Label.Key::source),
                Sql.texts(keys, Label.Key::value));
    }

    /** Those that apply come first, and of those the ones that hide. */
    public List<LogEntry.LabelEntry> on(Subject subject, int limit) {
        return sql.list(
                SELECT + "WHERE subject = ? ORDER BY effect, value, source LIMIT ?",
                StoredLabels::read,
                subject.toString(),
                limit);
    }

    public List<LogEntry.LabelEntry> expired(Instant now, int limit) {
        return sql.list(
                SELECT + "WHERE effect = 'applies' AND expires_us <= ? ORDER BY expires_us LIMIT ?",
                StoredLabels::read,
                Datetimes.toMicros(now),
                limit);
    }

    /** Those that apply though their source is none of the labelers, or are ignored though it is one. */
    public List<LogEntry.LabelEntry> atOddsWith(Collection<Did> labelers, int limit) {
        // From one source to the next along the index, so that a start does not read every label.
        return sql.list("""
                WITH RECURSIVE sources(did) AS (
                    SELECT min(source) FROM labels UNION ALL
                    SELECT (SELECT min(source) FROM labels WHERE source > did) FROM sources WHERE did IS NOT NULL)
                SELECT found.* FROM sources, LATERAL (%s WHERE l.source = did
                    AND l.effect = CASE WHEN did = ANY (?::text[]) THEN 'ignored' ELSE 'applies' END OFFSET 0) found LIMIT ?""".formatted(SELECT), StoredLabels::read, Sql.texts(labelers), limit);
    }

    public void forEach(Consumer<LogEntry> each) {
        sql.forEach(SELECT, row -> each.accept(read(row)));
    }

    private static LogEntry.LabelEntry read(ResultSet row) throws SQLException {
        return new LogEntry.LabelEntry(
                Label.decode(Bytes.wrap(row.getBytes(1))), LabelEffect.ofLabel(row.getString(2)));
    }
}

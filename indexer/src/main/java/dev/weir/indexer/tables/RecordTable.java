package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** Changes the rows of one table, and reports each change to its counters. */
final class RecordTable {
    private static final int CHUNK_BYTES = 1024 * 1024;

    private record Stored(Bytes block, long enteredMicros) {}

    private final String name;
    private final Table table;
    private final RowFormat format;
    private final List<Contest> contests;
    private final List<Elements> elements;
    private final NamedBlobs blobs;

    RecordTable(String schema, Table table) {
        this.table = table;
        name = Layout.quote(schema, table.sqlName());
        format = new RowFormat(table);
        blobs = new NamedBlobs(schema, table);
        contests = Contest.allOf(name, table);
        elements = table.elements().stream()
                .map(plan -> new Elements(schema, plan))
                .toList();
    }

    Table plan() {
        return table;
    }

    Set<Did> withMoreRowsThan(Sql sql, int rows, Set<Did> accounts) {
        return accounts.isEmpty()
                ? Set.of()
                : Set.copyOf(sql.list(
                        "SELECT did FROM unnest(?::text[]) s(did) WHERE EXISTS (SELECT FROM %s WHERE %s OFFSET %d)"
                                .formatted(name, Layout.ownedBy("_uri", "s.did"), rows),
                        row -> new Did(row.getString(1)),
                        Sql.texts(accounts)));
    }

    /** The URI of the row that is so many on, if that is before the end. */
    Optional<String> uriAt(Sql sql, int rows, String after, String end) {
        return sql.first(
                "SELECT _uri FROM %s WHERE _uri > ? AND _uri < ? ORDER BY _uri OFFSET %d LIMIT 1"
                        .formatted(name, rows - 1),
                row -> row.getString(1),
                after,
                end);
    }

    List<RecordUri> urisIn(Sql sql, LargeAccounts.Slice slice) {
        return sql.list(
                "SELECT _uri FROM " + name + " WHERE _uri > ? AND _uri <= ?",
                row -> RecordUri.parse(row.getString(1)),
                slice.after(),
                slice.last());
    }

    /**
     * Writes stored rows again, with the standing that they have now. It is the one way in which a row is hidden or
     * shown, and it goes through {@link #replace}, so rivals and counters follow as they do for a new version.
     */
    void restand(
            Sql sql,
            Moderation.Affected affected,
            Moderation moderation,
            CounterChanges counters,
            Vocabulary vocabulary) {
        List<RecordUri> records = affected.records().stream()
                .filter(uri -> uri.collection().equals(table.collection())
                        && !affected.accounts().contains(uri.did()))
                .toList();
        if (records.isEmpty() && affected.accounts().isEmpty()) {
            return;
        }
        Map<RecordUri, Stored> chunk = new HashMap<>();
        AtomicLong bytes = new AtomicLong();
        // The cursor keeps its snapshot, so it never meets a row that has been written again.
        sql.forEach(
                """
                SELECT _uri, _record, _indexed_at FROM %1$s WHERE _uri = ANY (?::text[]) UNION ALL
                SELECT t.* FROM unnest(?::text[]) s(did), LATERAL (SELECT _uri, _record, _indexed_at FROM %1$s WHERE %2$s OFFSET 0) t""".formatted(name, Layout.ownedBy("_uri", "s.did")),
                row -> {
                    Stored stored = new Stored(Bytes.wrap(row.getBytes(2)), Sql.micros(row, 3));
                    chunk.put(RecordUri.parse(row.getString(1)), stored);
                    if (bytes.addAndGet(stored.block().length()) > CHUNK_BYTES) {
                        rewrite(sql, chunk, moderation, counters, vocabulary);
                        chunk.clear();
                        bytes.set(0);
                    }
                },
                Sql.texts(records),
                Sql.texts(affected.accounts()));
        rewrite(sql, chunk, moderation, counters, vocabulary);
    }

    private void rewrite(
            Sql sql,
            Map<RecordUri, Stored> chunk,
            Moderation moderation,
            CounterChanges counters,
            Vocabulary vocabulary) {
        Standings standings = moderation.standingsOf(sql, chunk.keySet());
        List<NewRow> rows = new ArrayList<>();
        chunk.forEach((uri, stored) -> {
            Facts facts = table.factsOf(uri, DagCbor.decodeMap(stored.block()), stored.enteredMicros());
            rows.add(new NewRow(
                    newRow(facts, standings.of(facts, stored.block())), stored.block(), stored.enteredMicros()));
        });
        replace(sql, chunk.keySet(), rows, counters, vocabulary);
    }

    /** A row that is in each view which it has no rival for. {@link #replace} settles the others. */
    Row newRow(Facts facts, Standing standing) {
        Set<String> flags = new HashSet<>();
        for (Membership membership : table.memberships()) {
            if (membership.matches(facts) && !membership.isContested(facts)) {
                flags.add(membership.flag());
            }
        }
        return new Row(facts, standing, flags);
    }

    /** Removes whatever is stored at the {@code changed} URIs, and inserts the rows that take some of their places. */
    void replace(
            Sql sql, Collection<RecordUri> changed, List<NewRow> rows, CounterChanges counters, Vocabulary vocabulary) {
        if (changed.isEmpty()) {
            return;
        }
        List<Row> removed = new ArrayList<>();
        sql.forEach(
                "DELETE FROM " + name + " WHERE _uri = ANY (?::text[]) RETURNING " + Row.columns(table),
                stored -> {
                    Row row = Row.read(table, stored);
                    counters.subtract(row);
                    removed.add(row);
                },
                Sql.texts(changed));
        List<NewRow> arriving = new ArrayList<>(rows);
        contests.forEach(contest -> contest.settle(sql, removed, arriving, counters));
        elements.forEach(each -> each.replace(sql, removed, arriving));
        blobs.replace(sql, removed, arriving);
        if (!arriving.isEmpty()) {
            sql.copy(name, format.encode(arriving, vocabulary));
            arriving.forEach(row -> counters.add(row.row()));
        }
    }
}

package dev.weir.indexer.tables;

import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.log.LogEntry;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Changes the rows of one table, and reports each change to its counters. */
final class RecordTable {
    private final String name;
    private final Table table;
    private final RowFormat format;
    private final List<Contest> contests;
    private final List<Elements> elements;

    RecordTable(String schema, Table table) {
        this.table = table;
        name = Layout.quote(schema, table.sqlName());
        format = new RowFormat(table);
        contests = Contest.allOf(name, table);
        elements = table.elements().stream()
                .map(plan -> new Elements(schema, plan))
                .toList();
    }

    Table plan() {
        return table;
    }

    /** Hides or shows all that these accounts have. */
    void applyStatuses(Sql sql, Collection<LogEntry.StatusEntry> entries, CounterChanges counters) {
        if (entries.isEmpty()) {
            return;
        }
        sql.forEach(
                """
                UPDATE %s t SET _hidden = NOT s._active FROM unnest(?::text[], ?::boolean[]) s(_did, _active)
                WHERE %s AND t._hidden = s._active RETURNING %s""".formatted(name, Layout.ownedBy("t._uri", "s._did"), Row.columns(table)),
                stored -> {
                    Row after = Row.read(table, stored);
                    counters.replace(after.withHidden(!after.hidden()), after);
                },
                Sql.texts(entries, LogEntry::did),
                Sql.booleans(entries, entry -> entry.status().active()));
    }

    /** A row that is in each view which it has no rival for. {@link #replace} settles the others. */
    Row newRow(Facts facts, boolean hidden) {
        Set<String> flags = new HashSet<>();
        for (Membership membership : table.memberships()) {
            if (membership.matches(facts) && !membership.isContested(facts)) {
                flags.add(membership.flag());
            }
        }
        return new Row(facts, hidden, flags);
    }

    /** Removes whatever is stored at the {@code changed} URIs, and inserts the rows that take some of their places. */
    void replace(Sql sql, Collection<RecordUri> changed, List<NewRow> rows, CounterChanges counters) {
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
        if (!arriving.isEmpty()) {
            sql.copy(name, format.encode(arriving));
            arriving.forEach(row -> counters.add(row.row()));
        }
    }
}

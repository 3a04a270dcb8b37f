package dev.weir.queryapi.select;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Field;
import dev.weir.queryapi.reuse.Shelf;
import dev.weir.queryapi.sql.Statements;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One row of a view.
 *
 * @param id its URI, or an account's DID
 * @param record null for an account
 * @param numbers its counts and sums, by field
 * @param targets for each link that was followed, and each {@code one} and {@code has} field, the ids of what it shows
 * @param checks whether each check has passed, by field
 * @param contentCid null unless {@code record} is the content of a stub
 */
public record Item(
        String id,
        Did author,
        @Nullable Stored record,
        Map<String, Long> numbers,
        Map<String, List<String>> targets,
        Map<String, Boolean> checks,
        @Nullable String contentCid)
        implements Shelf.Keepable {
    private static final int HEAP_PER_BYTE = 6;
    private static final int USUAL_BYTES = 800;

    /** A record as it is stored. */
    public record Stored(Facts facts, String cid, Instant indexedAt, int bytes, List<MapValue> labels) {}

    /** Reads a row of {@link Statements#rows}. Its maps are left open, for what links add. */
    static Item read(ResultSet row, View view, List<Field> columns, Allowance allowance, ShownLabels labels)
            throws SQLException {
        int column = view.table() == null ? 1 : 6;
        Map<String, Long> numbers = new HashMap<>();
        Map<String, List<String>> targets = new HashMap<>();
        for (Field field : columns) {
            if (field instanceof Field.Aggregate) {
                numbers.put(field.name(), Selector.readNumber(row, ++column));
            } else {
                targets.put(
                        field.name(), Stream.ofNullable(row.getString(++column)).toList());
            }
        }
        String id = row.getString(1);
        if (view.table() == null) {
            return new Item(id, new Did(id), null, numbers, targets, new HashMap<>(), null);
        }
        Bytes block = allowance.take(row.getBytes(2));
        Facts facts = new Facts(RecordUri.parse(id), DagCbor.decodeMap(block), Sql.micros(row, 3));
        String cid = row.getString(4);
        Stored stored = new Stored(
                facts,
                cid,
                Datetimes.ofMicros(Sql.micros(row, 5)),
                block.length(),
                labels.ofRecord(row, 6, facts, cid));
        return new Item(id, facts.uri().did(), stored, numbers, targets, new HashMap<>(), null);
    }

    @Override
    public List<String> names() {
        return List.of(id);
    }

    @Override
    public int heapBytes() {
        return record == null
                ? USUAL_BYTES
                : USUAL_BYTES * (1 + record.labels().size()) + HEAP_PER_BYTE * record.bytes();
    }

    /** With maps of its own, for one request to add to. */
    Item copy() {
        return new Item(
                id, author, record, new HashMap<>(numbers), new HashMap<>(targets), new HashMap<>(checks), contentCid);
    }

    /** This stub, opened. */
    Item showing(Stored content, String reportedCid) {
        return new Item(id, author, content, numbers, targets, checks, reportedCid);
    }

    /** Whether its record is still a stub. */
    public boolean isLocked(View view) {
        return contentCid == null
                && record != null
                && requireNonNull(view.table()).isStub(record.facts().record());
    }

    public List<String> targetsOf(Field field) {
        return targets.getOrDefault(field.name(), List.of());
    }
}

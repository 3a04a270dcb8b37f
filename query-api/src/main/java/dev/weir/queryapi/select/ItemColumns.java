package dev.weir.queryapi.select;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.plan.Embeds;
import dev.weir.lexicons.plan.Facts;
import dev.weir.lexicons.plan.Field;
import dev.weir.lexicons.plan.View;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What is selected for each row of a view, and how it is read back. Counts and {@code one} fields are subqueries. */
final class ItemColumns {
    private final View view;
    private final List<Field.Aggregate> aggregates = new ArrayList<>();
    private final List<Field.One> ones = new ArrayList<>();

    ItemColumns(View view, Embeds with) {
        this.view = view;
        for (Field field : view.fields()) {
            if (field instanceof Field.Aggregate aggregate) {
                aggregates.add(aggregate);
            } else if (field instanceof Field.One one && with.fields().containsKey(one.name())) {
                ones.add(one);
            }
        }
    }

    /** Starts the statement. More columns may follow, from the number {@link #count} + 1 on. */
    Statement select(Statement statement, String alias) {
        statement.add((view.table() == null
                        ? "SELECT %s._author"
                        : "SELECT %1$s._uri, %1$s._record, %1$s._time, %1$s._cid, %1$s._indexed_at")
                .formatted(alias));
        aggregates.forEach(field -> statement.add(", ").tally(field.tally(), alias));
        ones.forEach(field -> statement.add(", ").firstId(field.selection(), alias));
        return statement;
    }

    int count() {
        return ownColumns() + aggregates.size() + ones.size();
    }

    private int ownColumns() {
        return view.table() == null ? 1 : 5;
    }

    /** Its maps are left open, for what links add. */
    Item read(ResultSet row) throws SQLException {
        int column = ownColumns();
        Map<String, Long> numbers = new HashMap<>();
        for (Field field : aggregates) {
            numbers.put(field.name(), row.getLong(++column));
        }
        Map<String, List<String>> targets = new HashMap<>();
        for (Field field : ones) {
            targets.put(field.name(), Stream.ofNullable(row.getString(++column)).toList());
        }
        String id = row.getString(1);
        if (view.table() == null) {
            return new Item(id, new Did(id), null, numbers, targets);
        }
        Facts facts =
                new Facts(RecordUri.parse(id), DagCbor.decodeMap(Bytes.wrap(row.getBytes(2))), Sql.micros(row, 3));
        Item.Stored stored = new Item.Stored(facts, row.getString(4), Datetimes.ofMicros(Sql.micros(row, 5)));
        return new Item(id, facts.uri().did(), stored, numbers, targets);
    }
}

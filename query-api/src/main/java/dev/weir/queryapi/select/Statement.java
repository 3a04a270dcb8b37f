package dev.weir.queryapi.select;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.lexicons.plan.Condition;
import dev.weir.lexicons.plan.Counter;
import dev.weir.lexicons.plan.Key;
import dev.weir.lexicons.plan.Layout;
import dev.weir.lexicons.plan.Selection;
import dev.weir.lexicons.plan.SqlType;
import dev.weir.lexicons.plan.Table;
import dev.weir.lexicons.plan.Tally;
import dev.weir.lexicons.plan.View;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** One SQL statement as it is put together from the parts of a plan. Every value is bound; only names are spliced. */
final class Statement {
    /** The largest integer that a JavaScript client reads exactly. A sum stops there. */
    private static final long MAX_SAFE_INTEGER = (1L << 53) - 1;

    private final LiveApp app;
    private final Map<String, Value> arguments;
    private final StringBuilder text = new StringBuilder();
    private final List<Object> values = new ArrayList<>();

    private int aliases;

    /** Starts empty. The arguments are those of the request, as keys. */
    Statement(LiveApp app, Map<String, Value> arguments) {
        this.app = app;
        this.arguments = arguments;
    }

    <T> List<T> list(Sql sql, Sql.RowReader<T> reader) {
        return sql.list(text.toString(), reader, values.toArray());
    }

    String newAlias() {
        return "t" + aliases++;
    }

    Statement add(String sql) {
        text.append(sql);
        return this;
    }

    static String column(String alias, String name) {
        return alias + '.' + Layout.quote(name);
    }

    /** {@code FROM} and {@code WHERE} for the visible rows of a view. More conditions may follow. */
    Statement from(View view, String alias) {
        Table table = view.table();
        if (table != null) {
            return add(" FROM " + app.table(table.sqlName()) + ' ' + alias + " WHERE "
                    + Layout.visible(alias + '.', view.membership()));
        }
        StringJoiner hasRecord = new StringJoiner(" OR ", "(", ")").setEmptyValue("false");
        for (Table own : app.plan().tables()) {
            if (!own.companion()) {
                // Not EXISTS, which PostgreSQL may answer by hashing the whole table.
                hasRecord.add("(SELECT true FROM %s r WHERE %s AND NOT r._hidden LIMIT 1)"
                        .formatted(app.table(own.sqlName()), Layout.ownedBy("r._uri", alias + "._author")));
            }
        }
        return add(
                " FROM " + app.table(Layout.ACCOUNTS) + ' ' + alias + " WHERE " + alias + ".active AND " + hasRecord);
    }

    Statement whereIdIn(View view, String alias, Collection<String> ids) {
        values.add(Sql.texts(ids));
        return add(" AND " + column(alias, view.identity().column()) + " = ANY (?::text[])");
    }

    /** Adds conditions on the row {@code alias}. In them, {@code $this} is the row {@code owner}. */
    Statement where(List<Condition> conditions, String alias, String owner) {
        for (Condition condition : conditions) {
            add(" AND " + column(alias, condition.key().column()));
            add(
                    switch (condition.operator()) {
                        case EQUALS -> " = ";
                        case NOT -> " IS DISTINCT FROM ";
                        case LESS -> " < ";
                        case GREATER -> " > ";
                        case EXISTS ->
                            condition.operand().equals(new Condition.Literal(new Value.Bool(true)))
                                    ? " IS NOT NULL"
                                    : " IS NULL";
                    });
            if (condition.operator() != Condition.Operator.EXISTS) {
                operand(condition.operand(), condition.key().type().sqlType(), owner);
            }
        }
        return this;
    }

    private void operand(Condition.Operand operand, SqlType type, String owner) {
        if (operand instanceof Condition.Owner own) {
            add(column(owner, own.key().column()));
        } else if (operand instanceof Condition.Parameter parameter) {
            bind(requireNonNull(arguments.get(parameter.name())), type);
        } else {
            bind(((Condition.Literal) operand).value(), type);
        }
    }

    private Statement bind(Value value, SqlType type) {
        values.add(
                switch (type) {
                    case TEXT -> ((Value.Text) value).value();
                    case BIGINT -> ((Value.Int) value).value();
                    case BOOLEAN -> ((Value.Bool) value).value();
                    case TIMESTAMPTZ -> Datetimes.ofMicros(((Value.Int) value).value());
                    case BYTEA -> ((Bytes) value).toArray();
                    case JSONB -> DataJson.toText(value);
                });
        return add("?::" + type);
    }

    /** The rows of a selection from {@code after} on, in order. */
    Statement fromSelection(Selection selection, String alias, String owner, @Nullable Cursor after, int limit) {
        View view = app.plan().view(selection.view());
        Selection.Order order = selection.order();
        from(view, alias).where(selection.where(), alias, owner);

        String sorted = column(alias, order.column());
        String id = column(alias, view.identity().column());
        if (after != null) {
            add(" AND (" + sorted + ", " + id + ") " + (order.descending() ? "<" : ">") + " (");
            bind(after.sortValue(), order.type()).add(", ");
            bind(new Value.Text(after.id()), SqlType.TEXT).add(")");
        }
        boolean namesOneRow = selection.where().stream()
                .anyMatch(condition ->
                        condition.key() == view.identity() && condition.operator() == Condition.Operator.EQUALS);
        if (!namesOneRow) { // or an index that gives the order could be preferred to the primary key
            String direction = order.descending() ? " DESC" : "";
            add(" ORDER BY " + sorted + direction + ", " + id + direction);
        }
        // With a constant, the planner knows that it need not read on.
        if (limit == 1) {
            return add(" LIMIT 1");
        }
        values.add(limit);
        return add(" LIMIT ?");
    }

    /** The id of a selection's first row, as an expression. */
    Statement firstId(Selection selection, String owner) {
        String alias = newAlias();
        add("(SELECT "
                + column(alias, app.plan().view(selection.view()).identity().column()));
        return fromSelection(selection, alias, owner, null, 1).add(")");
    }

    /** A count or a sum, as an expression. */
    Statement tally(Tally tally, String owner) {
        String alias = newAlias();
        add("greatest(-" + MAX_SAFE_INTEGER + ", least(" + MAX_SAFE_INTEGER + ", coalesce((SELECT ");
        if (tally instanceof Tally.Stored stored) {
            add("n FROM " + app.table(stored.counter().sqlName()) + ' ' + alias + " WHERE " + alias + ".key = ");
            Condition.Operand at = stored.at();
            operand(at == null ? new Condition.Literal(new Value.Text(Counter.TOTAL)) : at, SqlType.TEXT, owner);
        } else {
            Tally.Computed computed = (Tally.Computed) tally;
            Key summed = computed.summed();
            add(summed == null ? "count(*)" : "sum(" + column(alias, summed.column()) + ")");
            from(app.plan().view(computed.view()), alias).where(computed.where(), alias, owner);
        }
        return add("), 0)))::bigint");
    }
}

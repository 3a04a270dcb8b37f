package dev.weir.queryapi.sql;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.Rows;
import dev.weir.queryapi.labels.LabelChoice;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one request brings to its query.
 *
 * @param values each parameter as a record would write it, and after that any other spellings of a web address
 * @param viewer null for a caller who is not signed in
 */
public record Arguments(
        Map<String, List<Value>> values, @Nullable Did viewer, Instant now, LabelChoice labels) {
    public Arguments(Map<String, List<Value>> values, @Nullable Did viewer, Instant now) {
        this(values, viewer, now, LabelChoice.USUAL);
    }

    /** Whether a group counts only the rows of a period that is less than all time. */
    public boolean narrowTime(Grouping grouping) {
        return narrowTime(grouping.parts().stream().map(Grouping.Part::rows));
    }

    boolean narrowTime(Stream<Rows> parts) {
        return parts.flatMap(rows -> rows.filters().stream())
                .anyMatch(filter ->
                        filter instanceof Filter.Within within && Period.parse(textOf(within.period())) != Period.ALL);
    }

    /** For any operand but {@code $this}. */
    List<Value> spellingsOf(Operand operand) {
        if (operand instanceof Operand.Parameter parameter) {
            return requireNonNull(values.get(parameter.name()));
        }
        return List.of(
                operand instanceof Operand.Literal literal
                        ? literal.value()
                        : new Value.Text(requireNonNull(viewer).value()));
    }

    String textOf(Operand operand) {
        return ((Value.Text) spellingsOf(operand).get(0)).value();
    }

    static String labelOf(Operand operand) {
        if (operand instanceof Operand.Literal literal) {
            return literal.value() instanceof Value.Text text
                    ? "'" + text.value().replace("'", "''") + "'"
                    : DataJson.toText(literal.value());
        }
        return operand instanceof Operand.Parameter parameter ? ":" + parameter.name() : ":viewer";
    }
}

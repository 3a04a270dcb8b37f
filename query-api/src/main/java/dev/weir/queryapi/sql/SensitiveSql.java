package dev.weir.queryapi.sql;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.queries.Access;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.tables.Counter;

/**
 * Who gets the records that have one of the app's {@code sensitive} labels: a request that opts in, one that names the
 * record, and their author in a selection of their own. Rows and counters both follow this, so they agree.
 */
record SensitiveSql(Scope scope) {
    /** Whether lists leave them out of this request's answer. */
    boolean areLeftOut() {
        return scope.plan().extras().hasSensitive() && !scope.arguments.labels().includesSensitive();
    }

    boolean areLeftOutOf(Rows rows, boolean areAsked) {
        return areLeftOut()
                && !(areAsked && rows.access() instanceof Access.ById)
                && rows.filters().stream()
                        .flatMap(filter -> filter.asEquality().stream())
                        .noneMatch(new Filter.Equality(Key.Builtin.AUTHOR, new Operand.Viewer())::equals);
    }

    /** The column of a counter that this request reads. */
    String column() {
        return column(areLeftOut());
    }

    String columnOf(Tally.Stored tally) {
        return column(areLeftOut()
                && !scope.plan().tables().stream()
                        .flatMap(table -> table.feeds().stream())
                        .filter(feed -> feed.counter().equals(tally.counter()) && !feed.onlyLists())
                        .allMatch(feed -> (feed.by() == Key.Builtin.URI && !(tally.at() instanceof Operand.Owner))
                                || (feed.by() == Key.Builtin.AUTHOR && tally.at() instanceof Operand.Viewer)));
    }

    private String column(boolean leavesOut) {
        return leavesOut || !scope.plan().extras().hasSensitive() ? "n" : Counter.WITH_SENSITIVE;
    }
}

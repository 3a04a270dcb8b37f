package dev.weir.lexicons.compile;

import dev.weir.lexicons.plan.Condition;
import dev.weir.lexicons.plan.Key;
import dev.weir.lexicons.plan.KeyType;
import dev.weir.lexicons.plan.Selection;
import dev.weir.lexicons.plan.SortKey;
import dev.weir.lexicons.plan.SqlType;
import dev.weir.lexicons.plan.Tally;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compiles selections, counts and sums, and has their tables store and index what it takes to answer them. */
final class SelectionCompiler {
    private static final int MAX_ORDER_TERMS = 4;

    private SelectionCompiler() {}

    static Selection select(ViewDraft view, YamlMap definition, ConditionCompiler conditions) {
        List<Condition> where = conditions.compile(view, definition);
        Selection.Order order = order(view, definition);
        prepare(view, where, order);
        return new Selection(view.name, where, order);
    }

    /** Uses a counter where every condition but at most one equality is fixed, since then a record alone decides. */
    static Tally tally(ViewDraft view, YamlMap definition, ConditionCompiler conditions) {
        List<Condition> where = conditions.compile(view, definition);
        Key summed = definition.find("sum").isPresent() ? summed(view, definition.require("of")) : null;
        List<Condition> fixed = where.stream()
                .filter(condition -> condition.operand() instanceof Condition.Literal)
                .toList();
        List<Condition> varying =
                where.stream().filter(condition -> !fixed.contains(condition)).toList();
        TableDraft table = view.table;
        if (table != null && varying.isEmpty()) {
            return new Tally.Stored(table.counter(view.membership, fixed, null, summed), null);
        }
        if (table != null && varying.size() == 1 && isTextEquality(varying.get(0))) {
            return new Tally.Stored(
                    table.counter(view.membership, fixed, varying.get(0).key(), summed),
                    varying.get(0).operand());
        }
        prepare(view, where, null);
        if (table != null && summed != null) {
            table.store(summed);
        }
        return new Tally.Computed(view.name, where, summed);
    }

    private static boolean isTextEquality(Condition condition) {
        return condition.operator() == Condition.Operator.EQUALS
                && condition.key().type().sqlType() == SqlType.TEXT;
    }

    private static Key summed(ViewDraft view, Yaml path) {
        Key key = view.singleKey(path, path.name());
        if (key.type() != KeyType.INTEGER) {
            throw path.error(path.name() + " is not an integer, so it cannot be added up");
        }
        return key;
    }

    private static Selection.Order order(ViewDraft view, YamlMap definition) {
        List<SortKey.Term> terms = new ArrayList<>();
        for (Yaml item : definition.itemsOf("order")) {
            boolean descending = item.name().startsWith("-");
            Key key = view.singleKey(item, item.name().substring(descending ? 1 : 0));
            if (key.type() == KeyType.PRESENCE) {
                throw item.error("an object, an array, a blob or bytes cannot be sorted by");
            }
            if (terms.size() == MAX_ORDER_TERMS) {
                throw item.error("an order may have at most " + MAX_ORDER_TERMS + " keys");
            }
            terms.add(new SortKey.Term(key, descending));
        }
        TableDraft table = view.table;
        if (terms.isEmpty()) {
            terms.add(
                    table == null
                            ? new SortKey.Term(Key.Builtin.AUTHOR, false)
                            : new SortKey.Term(Key.Builtin.TIME, true));
        }
        SortKey.Term first = terms.get(0);
        if (table == null || (terms.size() == 1 && first.key() instanceof Key.Builtin)) {
            return new Selection.Order(first.key().column(), first.key().type().sqlType(), first.descending());
        }
        SortKey sortKey = table.sortKey(List.copyOf(terms));
        return new Selection.Order(sortKey.column(), SqlType.BYTEA, sortKey.descending());
    }

    private static void prepare(ViewDraft view, List<Condition> where, Selection.@Nullable Order order) {
        TableDraft table = view.table;
        if (table != null) {
            where.forEach(condition -> table.store(condition.key()));
            List<Key> equalities = where.stream()
                    .filter(condition -> condition.operator() == Condition.Operator.EQUALS)
                    .map(Condition::key)
                    .toList();
            table.index(view.membership, equalities, order);
        }
    }
}

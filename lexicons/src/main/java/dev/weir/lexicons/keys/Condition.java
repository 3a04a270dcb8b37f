package dev.weir.lexicons.keys;

import dev.weir.atproto.data.Value;
import java.util.List;

/**
 * A test that a record alone decides.
 *
 * @param value a key of the same type; ignored by {@link Operator#EXISTS}
 * @param negated whether the record must fail the comparison, which an absent value always does
 */
public record Condition(Key key, Operator operator, Value value, boolean negated) {
    /** How a key is compared. */
    public enum Operator {
        EQUALS,
        LESS,
        GREATER,
        EXISTS
    }

    /** Where the key has several values, one that fits is enough. */
    public boolean holdsFor(Facts facts) {
        List<Value> values = key.all(facts);
        boolean fits = switch (operator) {
            case EQUALS -> values.contains(value);
            case LESS -> values.stream().anyMatch(found -> KeyType.compare(found, value) < 0);
            case GREATER -> values.stream().anyMatch(found -> KeyType.compare(found, value) > 0);
            case EXISTS -> !values.isEmpty();
        };
        return fits != negated;
    }

    public static boolean allHold(List<Condition> conditions, Facts facts) {
        for (Condition condition : conditions) {
            if (!condition.holdsFor(facts)) {
                return false;
            }
        }
        return true;
    }
}

package dev.weir.lexicons.plan;

import dev.weir.atproto.data.Value;
import java.util.List;

/** One test of a key. */
public record Condition(Key key, Operator operator, Operand operand) {
    /** How the key is compared. Of these, only {@link #NOT} and {@code exists: false} hold for an absent value. */
    public enum Operator {
        EQUALS,
        NOT,
        LESS,
        GREATER,
        /** The operand is true or false. */
        EXISTS
    }

    /** What the key is compared with. */
    public sealed interface Operand {}

    /** A value from the app file, as a key of the same type. */
    public record Literal(Value value) implements Operand {}

    /** A parameter of the request. */
    public record Parameter(String name) implements Operand {}

    /** A key of the row whose field this condition is part of: {@code $this}. */
    public record Owner(Key key) implements Operand {}

    /** Whether a record passes. Where the key has several values, one that fits is enough. For literals only. */
    public boolean holdsFor(Facts facts) {
        Value literal = ((Literal) operand).value();
        List<Value> values = key.all(facts);
        return switch (operator) {
            case EQUALS -> values.contains(literal);
            case NOT -> !values.contains(literal);
            case LESS -> values.stream().anyMatch(value -> KeyType.compare(value, literal) < 0);
            case GREATER -> values.stream().anyMatch(value -> KeyType.compare(value, literal) > 0);
            case EXISTS -> literal.equals(new Value.Bool(!values.isEmpty()));
        };
    }

    static boolean allHold(List<Condition> conditions, Facts facts) {
        for (Condition condition : conditions) {
            if (!condition.holdsFor(facts)) {
                return false;
            }
        }
        return true;
    }
}

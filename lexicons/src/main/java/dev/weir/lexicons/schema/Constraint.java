package dev.weir.lexicons.schema;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The rules that a lexicon can set, by their keywords there. */
public enum Constraint {
    TYPE("type"),
    REQUIRED("required"),
    NULLABLE("nullable"),
    FORMAT("format"),
    MIN_LENGTH("minLength"),
    MAX_LENGTH("maxLength"),
    MIN_GRAPHEMES("minGraphemes"),
    MAX_GRAPHEMES("maxGraphemes"),
    MINIMUM("minimum"),
    MAXIMUM("maximum"),
    ENUM("enum"),
    CONST("const"),
    ACCEPT("accept"),
    MAX_SIZE("maxSize"),
    CLOSED("closed"),
    KEY("key");

    private final String keyword;

    Constraint(String keyword) {
        this.keyword = keyword;
    }

    public static Optional<Constraint> named(String keyword) {
        return Arrays.stream(values())
                .filter(constraint -> constraint.keyword.equals(keyword))
                .findFirst();
    }

    /** Those that a schema of this kind can set on its own value, whether or not this one does. */
    public static Set<Constraint> possibleFor(Schema schema) {
        if (schema instanceof Schema.StringType) {
            return EnumSet.of(TYPE, FORMAT, MIN_LENGTH, MAX_LENGTH, MIN_GRAPHEMES, MAX_GRAPHEMES, ENUM, CONST);
        } else if (schema instanceof Schema.IntegerType) {
            return EnumSet.of(TYPE, MINIMUM, MAXIMUM, ENUM, CONST);
        } else if (schema instanceof Schema.BooleanType || schema instanceof Schema.TokenType) {
            return EnumSet.of(TYPE, CONST);
        } else if (schema instanceof Schema.BytesType || schema instanceof Schema.ArrayType) {
            return EnumSet.of(TYPE, MIN_LENGTH, MAX_LENGTH);
        } else if (schema instanceof Schema.BlobType) {
            return EnumSet.of(TYPE, ACCEPT, MAX_SIZE);
        }
        return schema instanceof Schema.UnionType ? EnumSet.of(TYPE, CLOSED) : EnumSet.of(TYPE);
    }

    /** An enum of one value is a constant. */
    static Constraint listing(List<Value> allowed) {
        return allowed.size() == 1 ? CONST : ENUM;
    }

    Violation broken(String problem) {
        return Violation.of(keyword, problem);
    }

    @Override
    public String toString() {
        return keyword;
    }
}

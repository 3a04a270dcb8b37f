package dev.weir.lexicons.queries;

import dev.weir.atproto.data.Value;

/** What a condition compares with. */
public sealed interface Operand {
    /** Whether it is an array, of which any item will do. */
    default boolean isMany() {
        return this instanceof Owner owner && owner.term().isMany();
    }

    /** A value from the app file, written as a record would write it. */
    record Literal(Value value) implements Operand {}

    /** A parameter of the request. */
    record Parameter(String name) implements Operand {}

    /** The caller's DID: {@code $viewer}. */
    record Viewer() implements Operand {}

    /** Something about the row whose field the condition is part of: {@code $this}. */
    record Owner(Term term) implements Operand {}
}

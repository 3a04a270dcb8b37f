package dev.weir.lexicons.queries;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.tables.SearchColumn;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One test of a row, as SQL makes it. An absent value fails every test but {@link Not}. */
public sealed interface Filter {
    /** Where the term or the operand has several values, one that fits is enough. */
    record Compare(Term term, Condition.Operator operator, Operand operand) implements Filter {}

    /** The key has a value. */
    record Present(Key key) implements Filter {}

    /** The key is a time in the {@link Period} that the operand names. */
    record Within(Key key, Operand period) implements Filter {}

    /**
     * The row fits a search.
     *
     * @param column null for an account's name
     */
    record Matches(@Nullable SearchColumn column, Operand text) implements Filter {
        public boolean hasBody() {
            return column != null && column.hasBody();
        }
    }

    /** The row has this web address. */
    record At(List<WebAddress> addresses, Operand url) implements Filter {}

    /** A link shows a row that passes the filters. */
    record Linked(Link link, List<Filter> filters) implements Filter {}

    /** A {@code has} or a {@code one} field of the row finds something. */
    record Finds(List<Rows> any) implements Filter {}

    /**
     * The row is a stub whose content the viewer may read.
     *
     * @param link where that content must point at the operand. If null, the operand is the viewer, or a boundary that
     *     the content must name
     */
    record Private(@Nullable RecordPath link, Operand operand) implements Filter {}

    /** The row fails the other test. */
    record Not(Filter filter) implements Filter {}

    /** The key and the operand of a test for equality with a column, if this is one. */
    default Optional<Equality> asEquality() {
        return this instanceof Compare compare
                        && compare.operator() == Condition.Operator.EQUALS
                        && compare.term() instanceof Term.Stored stored
                ? Optional.of(new Equality(stored.key(), compare.operand()))
                : Optional.empty();
    }

    /** A column and what it must equal. */
    record Equality(Key key, Operand operand) {}

    /** The key that it keeps within a range, if it has one value. */
    default Optional<Key> boundedKey() {
        if (this instanceof Compare compare
                && compare.operator() != Condition.Operator.EQUALS
                && compare.term() instanceof Term.Stored stored
                && !stored.isMany()) {
            return Optional.of(stored.key());
        }
        return this instanceof Within within ? Optional.of(within.key()) : Optional.empty();
    }

    /** Whether it uses {@code $this}. */
    default boolean usesOwner() {
        return (this instanceof Compare compare && compare.operand() instanceof Operand.Owner)
                || (this instanceof At at && at.url() instanceof Operand.Owner)
                || (this instanceof Linked linked && linked.filters().stream().anyMatch(Filter::usesOwner))
                || (this instanceof Not not && not.filter().usesOwner());
    }

    /** The search by which rows are ranked: the first. Any other only filters. */
    static Optional<Matches> searchAmong(List<Filter> filters) {
        return filters.stream()
                .filter(Matches.class::isInstance)
                .map(Matches.class::cast)
                .findFirst();
    }

    /** The same test as the indexer can make it, if a record alone decides. */
    default Optional<Condition> asCondition() {
        if (this instanceof Not not) {
            return not.filter()
                    .asCondition()
                    .map(test -> new Condition(test.key(), test.operator(), test.value(), !test.negated()));
        } else if (this instanceof Present present) {
            return Optional.of(new Condition(present.key(), Condition.Operator.EXISTS, Value.Null.NULL, false));
        } else if (this instanceof Compare compare
                && compare.term() instanceof Term.Stored stored
                && compare.operand() instanceof Operand.Literal literal) {
            Value key = requireNonNull(stored.type().normalize(literal.value()));
            return Optional.of(new Condition(stored.key(), compare.operator(), key, false));
        }
        return Optional.empty();
    }
}

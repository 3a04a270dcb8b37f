package dev.weir.lexicons.compile;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.queries.Link;
import dev.weir.lexicons.queries.Rows;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.yaml.Yaml;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a name or a path in a condition, an order or a group stands for. */
sealed interface Meaning {
    /** Something that can be compared. */
    record OfTerm(Term term, boolean needsViewer) implements Meaning {}

    /** A link, which compares as the address that it holds. */
    record OfLink(Link link) implements Meaning {}

    /** A {@code has} or a {@code one} field, which can only exist or not. */
    record OfRows(List<Rows> any, boolean needsViewer) implements Meaning {}

    /** Something of the row that a link shows. */
    record Through(Link link, ViewDraft target, Meaning meaning) implements Meaning {}

    /**
     * Something of the record that a stub stands for.
     *
     * @param link null for who may read it
     */
    record OfPrivate(@Nullable RecordPath link) implements Meaning {
        @Override
        public boolean needsViewer() {
            return link == null;
        }

        @Override
        public Term asTerm(Yaml written) {
            throw written.error(written.name() + " is private, so only the where of a query can use it");
        }
    }

    static Meaning of(Key key) {
        return new OfTerm(new Term.Stored(key), false);
    }

    default boolean needsViewer() {
        return this instanceof Through through && through.meaning().needsViewer();
    }

    /** The key, if the record alone has the value. */
    default Optional<Key> asKey() {
        if (this instanceof OfLink linked) {
            return Optional.of(linked.link().key());
        }
        return this instanceof OfTerm value && value.term() instanceof Term.Stored stored
                ? Optional.of(stored.key())
                : Optional.empty();
    }

    /** As one expression. {@code written} is blamed if there is none. */
    default Term asTerm(Yaml written) {
        if (this instanceof OfTerm value) {
            return value.term();
        } else if (this instanceof OfLink linked) {
            return new Term.Stored(linked.link().key());
        } else if (this instanceof Through through) {
            if (through.link().key().isMany()) {
                throw written.error(
                        written.name() + " goes through a link with several targets, so it has no one value");
            }
            return new Term.Through(through.link(), through.meaning().asTerm(written));
        }
        throw written.error("a has or a one field has no value to compare. Test it with {exists: true}.");
    }
}

package dev.weir.lexicons.queries;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import java.util.List;

/** A value that SQL can work out for a row. */
public sealed interface Term {
    KeyType type();

    /** Whether it is an array. */
    default boolean isMany() {
        return this instanceof Url
                || (this instanceof Stored stored && stored.key().isMany())
                || (this instanceof Through through && through.term().isMany());
    }

    /** A key in a column. Where it has several values, the column is an array. */
    record Stored(Key key) implements Term {
        @Override
        public KeyType type() {
            return key.type();
        }
    }

    /** A count or a sum. */
    record Tallied(Tally tally) implements Term {
        @Override
        public KeyType type() {
            return KeyType.INTEGER;
        }
    }

    /** How many of a link's targets would be shown. */
    record LinkCount(Link link) implements Term {
        @Override
        public KeyType type() {
            return KeyType.INTEGER;
        }
    }

    /** A term of the row that a single link shows. */
    record Through(Link link, Term term) implements Term {
        @Override
        public KeyType type() {
            return term.type();
        }
    }

    /** The row's web addresses, as an array. */
    record Url(List<WebAddress> addresses) implements Term {
        @Override
        public KeyType type() {
            return KeyType.URL;
        }
    }

    /** What an account has in place of a record's keys. */
    enum OfAccount implements Term {
        /** Its display name, or else its handle, folded. */
        NAME(KeyType.TEXT),
        /** A time after that of every record, by which it comes first in a merged list. */
        TIME(KeyType.TIME);

        private final KeyType type;

        OfAccount(KeyType type) {
            this.type = type;
        }

        @Override
        public KeyType type() {
            return type;
        }
    }
}

package dev.weir.lexicons.plan;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Something about a record that conditions, orders and counters use. Those that SQL must see are stored in a column. */
public sealed interface Key {
    String column();

    KeyType type();

    /** Its values, as {@link KeyType#normalize} gives them. Only a key that {@link #isMany} can have more than one. */
    List<Value> all(Facts facts);

    default boolean isMany() {
        return false;
    }

    default @Nullable Value of(Facts facts) {
        List<Value> values = all(facts);
        return values.isEmpty() ? null : values.get(0);
    }

    /** The keys that every row has. The table of accounts has {@link #AUTHOR} alone. */
    enum Builtin implements Key {
        URI("_uri", KeyType.AT_URI),
        AUTHOR("_author", KeyType.DID),
        RKEY("_rkey", KeyType.TEXT),
        TIME("_time", KeyType.TIME);

        private final String column;
        private final KeyType type;

        Builtin(String column, KeyType type) {
            this.column = column;
            this.type = type;
        }

        @Override
        public String column() {
            return column;
        }

        @Override
        public KeyType type() {
            return type;
        }

        @Override
        public List<Value> all(Facts facts) {
            return List.of(
                    switch (this) {
                        case URI -> new Value.Text(facts.uri().toString());
                        case AUTHOR -> new Value.Text(facts.uri().did().value());
                        case RKEY -> new Value.Text(facts.uri().rkey().value());
                        case TIME -> new Value.Int(facts.timeMicros());
                    });
        }
    }

    /**
     * The value at a path.
     *
     * @param maxBytes the most that it can take up in an index
     */
    record Property(String column, KeyType type, RecordPath path, int maxBytes) implements Key {
        @Override
        public List<Value> all(Facts facts) {
            List<Value> keys = new ArrayList<>(1);
            for (Value value : path.all(facts.record())) {
                Value key = type.normalize(value);
                if (key != null) {
                    keys.add(key);
                }
            }
            return keys;
        }

        @Override
        public boolean isMany() {
            return path.isMany();
        }
    }

    /**
     * What a path points at: a record's URI, or with the type {@link KeyType#DID} an account. Anything else at that
     * path is no link, and neither is a URI that names its account by handle.
     */
    record Link(String column, KeyType type, RecordPath path, boolean sameAuthor) implements Key {
        @Override
        public List<Value> all(Facts facts) {
            return facts.targetsOf(this);
        }

        List<Value> parse(Facts facts) {
            List<Value> keys = new ArrayList<>(1);
            for (Value value : path.all(facts.record())) {
                if (KeyType.asText(value) instanceof Value.Text text) {
                    target(text.value(), facts.uri().did())
                            .ifPresent(key -> keys.add(new Value.Text(KeyText.encode(key))));
                }
            }
            return keys;
        }

        private Optional<String> target(String text, Did author) {
            return AtUri.tryParse(text.startsWith("did:") ? "at://" + text : text)
                    .filter(uri -> uri.authority() instanceof Did did && (!sameAuthor || did.equals(author)))
                    .filter(uri -> type == KeyType.DID ? uri.collection() == null : uri.rkey() != null)
                    .map(uri -> type == KeyType.DID ? uri.authority().value() : uri.toString());
        }

        @Override
        public boolean isMany() {
            return path.isMany();
        }
    }
}

package dev.weir.lexicons.keys;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Something about a record that conditions, orders and counters use. Those that SQL must see are stored in a column. */
public sealed interface Key
        permits Key.Builtin, Key.Property, Key.Converted, Key.LinkAuthor, Key.Template, Key.Link, SortKey, StubKey {
    String column();

    KeyType type();

    /** Its values, as {@link KeyType#normalize} gives them. Only a key that {@link #isMany} can have more than one. */
    List<Value> all(Facts facts);

    /** Its values as the record has them. */
    default List<Value> written(Facts facts) {
        return all(facts);
    }

    /** The most that one value can take up in an index. */
    default int maxBytes() {
        return type().sqlType() == SqlType.TEXT ? KeyText.MAX_BYTES : Long.BYTES;
    }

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

        private static final int MAX_DID_BYTES = 270;
        private static final int MAX_RKEY_BYTES = 512;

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

        /** That of a URI is for the longest NSID. */
        @Override
        public int maxBytes() {
            return switch (this) {
                case URI -> KeyText.MAX_BYTES;
                case AUTHOR -> MAX_DID_BYTES;
                case RKEY -> MAX_RKEY_BYTES;
                case TIME -> Long.BYTES;
            };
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

    /** The value at a path. */
    record Property(String column, KeyType type, RecordPath path, int maxBytes) implements Key {
        @Override
        public List<Value> all(Facts facts) {
            return normalized(type, written(facts));
        }

        @Override
        public List<Value> written(Facts facts) {
            return path.all(facts.record());
        }

        @Override
        public boolean isMany() {
            return path.isMany();
        }
    }

    /** Another key, read as another type: a text without its case or as a web address, or a time as its day. */
    record Converted(String column, KeyType type, Key source) implements Key {
        @Override
        public List<Value> all(Facts facts) {
            return normalized(type, source.written(facts));
        }

        @Override
        public int maxBytes() {
            return type == KeyType.DAY ? "2026-01-31".length() : KeyText.MAX_BYTES;
        }

        @Override
        public boolean isMany() {
            return source.isMany();
        }
    }

    /** The account whose record a link points at, if that record is of this collection. */
    record LinkAuthor(String column, Link link, Nsid collection) implements Key {
        @Override
        public KeyType type() {
            return KeyType.DID;
        }

        @Override
        public boolean isMany() {
            return link.isMany();
        }

        @Override
        public List<Value> all(Facts facts) {
            return link.all(facts).stream()
                    .map(uri -> ((Value.Text) uri).value().split("/", -1))
                    .filter(parts -> parts.length > 3 && parts[3].equals(collection.value()))
                    .<Value>map(parts -> new Value.Text(parts[2]))
                    .toList();
        }
    }

    /**
     * Part of a web address. It is absent if one of its keys is.
     *
     * @param texts what stands before, between and after the keys
     * @param isPath whether it follows a base; otherwise it must be a whole URL
     */
    record Template(String column, List<String> texts, List<Key> keys, boolean isPath) implements Key {
        @Override
        public KeyType type() {
            return KeyType.URL;
        }

        @Override
        public List<Value> all(Facts facts) {
            StringBuilder filled = new StringBuilder(texts.get(0));
            for (int i = 0; i < keys.size(); i++) {
                List<Value> values = keys.get(i).written(facts);
                if (values.isEmpty() || !(values.get(0) instanceof Value.Text text)) {
                    return List.of();
                }
                filled.append(text.value()).append(texts.get(i + 1));
            }
            Value key =
                    KeyType.encode(isPath ? Addresses.ofPath(filled.toString()) : Addresses.ofUrl(filled.toString()));
            return key == null ? List.of() : List.of(key);
        }
    }

    private static List<Value> normalized(KeyType type, List<Value> values) {
        List<Value> keys = new ArrayList<>(1);
        for (Value value : values) {
            Value key = type.normalize(value);
            if (key != null) {
                keys.add(key);
            }
        }
        return keys;
    }

    /**
     * What a path points at: a record's URI, or with the type {@link KeyType#DID} an account. Anything else at that
     * path is no link, and neither is a URI that names its account by handle.
     */
    record Link(String column, KeyType type, RecordPath path, boolean sameAuthor) implements Key {
        /** The paths that mean where the record is, and nothing in it. */
        public static final Map<String, Builtin> OWN_KEYS = Map.of("_author", Builtin.AUTHOR, "_uri", Builtin.URI);

        @Override
        public List<Value> all(Facts facts) {
            return facts.targetsOf(this);
        }

        List<Value> parse(Facts facts) {
            List<Value> keys = new ArrayList<>(1);
            Key own = OWN_KEYS.get(path.steps().get(0).field());
            for (Value value : own == null ? path.all(facts.record()) : own.all(facts)) {
                if (KeyType.asText(value) instanceof Value.Text text) {
                    target(text.value(), facts.uri().did())
                            .ifPresent(key -> keys.add(new Value.Text(KeyText.encode(key))));
                }
            }
            return keys;
        }

        private Optional<String> target(String text, Did author) {
            if (type != KeyType.DID) {
                return RecordUri.tryParse(text)
                        .filter(uri -> !sameAuthor || uri.did().equals(author))
                        .map(RecordUri::toString);
            }
            return Optional.of(text.startsWith("at://") ? text.substring("at://".length()) : text)
                    .filter(did -> Did.isValid(did) && (!sameAuthor || did.equals(author.value())));
        }

        @Override
        public boolean isMany() {
            return path.isMany();
        }
    }
}

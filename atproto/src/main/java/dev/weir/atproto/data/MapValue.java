package dev.weir.atproto.data;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A map of the data model. Every record is one. */
public final class MapValue implements Value {
    /** The key that names a record's or a union member's lexicon. */
    public static final String TYPE = "$type";

    private final Map<String, Value> fields;

    /** Takes the map over. */
    MapValue(Map<String, Value> fields) {
        this.fields = fields;
    }

    public static Builder builder() {
        return new Builder(Map.of());
    }

    public Builder toBuilder() {
        return new Builder(fields);
    }

    public Map<String, Value> fields() {
        return Collections.unmodifiableMap(fields);
    }

    public @Nullable Value get(String key) {
        return fields.get(key);
    }

    /** The value of {@code key} if it is there and of that type. */
    public <T extends Value> Optional<T> find(String key, Class<T> type) {
        Value value = fields.get(key);
        return type.isInstance(value) ? Optional.of(type.cast(value)) : Optional.empty();
    }

    public Optional<String> findText(String key) {
        return find(key, Text.class).map(Text::value);
    }

    /**
     * The value of {@code key}.
     *
     * @throws DataException if it is absent or of another type
     */
    public <T extends Value> T require(String key, Class<T> type) {
        Value value = fields.get(key);
        if (value == null) {
            throw new DataException(key + " is missing");
        }
        if (!type.isInstance(value)) {
            throw new DataException(key + " must not be " + value.typeName());
        }
        return type.cast(value);
    }

    public String text(String key) {
        return require(key, Text.class).value();
    }

    public long integer(String key) {
        return require(key, Int.class).value();
    }

    public boolean bool(String key) {
        return require(key, Bool.class).value();
    }

    public boolean isBlob() {
        return fields.get(TYPE) instanceof Text type && type.value().equals("blob");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MapValue that && fields.equals(that.fields);
    }

    @Override
    public int hashCode() {
        return fields.hashCode();
    }

    @Override
    public String toString() {
        return DataJson.toText(this);
    }

    /** Collects fields. A Java null leaves the field out; {@link Value.Null} writes a null. */
    public static final class Builder {
        private final Map<String, Value> fields;

        private Builder(Map<String, Value> start) {
            fields = new LinkedHashMap<>(start);
        }

        public Builder put(String key, @Nullable Value value) {
            if (value == null) {
                fields.remove(key);
            } else {
                fields.put(key, value);
            }
            return this;
        }

        public Builder put(String key, String text) {
            return put(key, new Text(text));
        }

        public Builder put(String key, long number) {
            return put(key, new Int(number));
        }

        public Builder put(String key, boolean flag) {
            return put(key, new Bool(flag));
        }

        public Builder put(String key, List<? extends Value> items) {
            return put(key, new Array(List.copyOf(items)));
        }

        /** Writes an identifier, or anything else whose {@code toString} is its wire form. */
        public Builder putText(String key, @Nullable Object text) {
            return put(key, text == null ? null : new Text(text.toString()));
        }

        public MapValue build() {
            return new MapValue(new LinkedHashMap<>(fields));
        }
    }
}

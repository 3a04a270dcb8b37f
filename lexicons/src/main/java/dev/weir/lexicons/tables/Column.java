package dev.weir.lexicons.tables;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.keys.SqlType;
import org.jspecify.annotations.Nullable;

/** A property of a record as people want to read it in SQL. Queries never read these: see {@link Key}. */
public record Column(String name, SqlType type, RecordPath path) {
    /** The value in the form of its type: a time is microseconds, and a strong ref is its URI. */
    public @Nullable Value of(MapValue record) {
        Value value = path.first(record);
        return switch (type) {
            case TEXT -> KeyType.asText(value);
            case TIMESTAMPTZ -> KeyType.TIME.normalize(value);
            case BIGINT, NUMERIC, BOOLEAN, BYTEA, JSONB, TSVECTOR -> value;
        };
    }
}

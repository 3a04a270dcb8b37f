package dev.weir.lexicons.schema;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Nsid;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One type of the schema language. An empty {@code allowed} list allows everything; {@code const} is a list of one. */
public sealed interface Schema {
    /** The value that an absent field stands for, if the lexicon gives one. */
    default @Nullable Value fallback() {
        return null;
    }

    /** {@code boolean}. */
    record BooleanType(List<Value> allowed, @Nullable Value fallback) implements Schema {}

    /** {@code integer}. */
    record IntegerType(
            Range range, List<Value> allowed, @Nullable Value fallback) implements Schema {}

    /** {@code string}. {@code knownValues} restricts nothing. */
    record StringType(
            @Nullable StringFormat format,
            Range utf8Bytes,
            Range graphemes,
            List<Value> allowed,
            List<String> knownValues,
            @Nullable Value fallback)
            implements Schema {}

    /** {@code bytes}. */
    record BytesType(Range length) implements Schema {}

    /** {@code blob}. An empty {@code accept} list allows every media type. */
    record BlobType(List<String> accept, long maxSize) implements Schema {}

    /** {@code array}. */
    record ArrayType(Schema items, Range length) implements Schema {}

    /** {@code object}, and a method's {@code params}. Fields that it does not list are allowed. */
    record ObjectType(Map<String, Schema> properties, List<String> required, Set<String> nullable) implements Schema {}

    /** {@code ref}. */
    record RefType(SchemaId target) implements Schema {}

    /** {@code union}, with its members by the {@code $type} that they have in data. */
    record UnionType(Map<String, SchemaId> members, boolean closed) implements Schema {}

    /** {@code token}: a name that stands for itself. */
    record TokenType(SchemaId id) implements Schema {}

    /** {@code record}. The key is {@code tid}, {@code nsid}, {@code any} or {@code literal:VALUE}. */
    record RecordType(Nsid collection, String key, ObjectType record) implements Schema {}

    /** {@code query}, {@code procedure} or {@code subscription}, whose message is its output. */
    record MethodType(
            String kind,
            ObjectType parameters,
            @Nullable Schema input,
            @Nullable Schema output,
            List<String> errors) implements Schema {}

    /** {@code permission-set}. A permission's fields depend on its resource, so they stay data. */
    record PermissionSetType(List<MapValue> permissions) implements Schema {}

    /** The types that have nothing to set. */
    enum Plain implements Schema {
        /** {@code cid-link}. */
        LINK,
        /** {@code unknown}: any object. */
        UNKNOWN,
        /** Stands in for a definition that is missing or cannot be read, and accepts every value. */
        ANYTHING
    }
}

package dev.weir.lexicons.generate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A schema beside the JSON that it was read from, which has what validation has no use for: prose and encodings. */
record Described(Schema schema, JsonNode source) {
    static final Described ANYTHING = new Described(Schema.Plain.ANYTHING, MissingNode.getInstance());

    /** Control characters, halves of a character, and marks that make source read otherwise than it compiles. */
    private static final Pattern UNPRINTABLE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]");

    /** A property of an object, or a parameter. */
    record Property(String name, Described type, boolean isRequired, boolean isNullable) {}

    /**
     * What a method takes or gives.
     *
     * @param type null if the lexicon gives only the encoding
     */
    record Body(String encoding, @Nullable Described type) {
        boolean isJson() {
            return type != null || encoding.equals("application/json");
        }
    }

    boolean isObject() {
        return schema instanceof Schema.ObjectType || schema instanceof Schema.RecordType;
    }

    /** Those of an object or a record, without {@code $type}, which no lexicon can give another meaning. */
    List<Property> properties() {
        if (schema instanceof Schema.RecordType record) {
            return new Described(record.record(), source.path("record")).properties();
        }
        Schema.ObjectType object = (Schema.ObjectType) schema;
        return object.properties().entrySet().stream()
                .filter(entry -> !entry.getKey().equals(MapValue.TYPE))
                .map(entry -> new Property(
                        entry.getKey(),
                        new Described(
                                entry.getValue(), source.path("properties").path(entry.getKey())),
                        object.required().contains(entry.getKey()),
                        object.nullable().contains(entry.getKey())))
                .toList();
    }

    Described items() {
        return new Described(((Schema.ArrayType) schema).items(), source.path("items"));
    }

    Schema.MethodType method() {
        return (Schema.MethodType) schema;
    }

    Described parameters() {
        return new Described(method().parameters(), source.path("parameters"));
    }

    Optional<Body> input() {
        return body(method().input(), source.path("input"));
    }

    /** For a subscription, its messages. */
    Optional<Body> output() {
        return body(method().output(), source.path(isSubscription() ? "message" : "output"));
    }

    boolean isProcedure() {
        return method().kind().equals("procedure");
    }

    boolean isSubscription() {
        return method().kind().equals("subscription");
    }

    private static Optional<Body> body(@Nullable Schema schema, JsonNode body) {
        return body.isObject()
                ? Optional.of(new Body(
                        body.path("encoding").asText(),
                        schema == null ? null : new Described(schema, body.path("schema"))))
                : Optional.empty();
    }

    /** The only values that it allows; empty if it has no {@code enum} or {@code const}. */
    List<Value> allowed() {
        if (schema instanceof Schema.StringType type) {
            return type.allowed();
        } else if (schema instanceof Schema.IntegerType type) {
            return type.allowed();
        } else if (schema instanceof Schema.BooleanType type) {
            return type.allowed();
        }
        return schema instanceof Schema.TokenType token
                ? List.of(new Value.Text(token.id().toString()))
                : List.of();
    }

    String description() {
        JsonNode text = source.path("description");
        if (!text.isTextual()) {
            text = source.path("record").path("description");
        }
        return text.isTextual() ? text.textValue().strip() : "";
    }

    /** Lines for a comment: the description, and what a type cannot say. Each language still has to escape them. */
    List<String> notes() {
        List<String> lines = new ArrayList<>(description().lines().toList());
        if (schema instanceof Schema.StringType type && type.format() != null) {
            lines.add("Format: " + type.format() + ".");
        }
        Value fallback = schema.fallback();
        if (fallback != null) {
            lines.add("Default: " + DataJson.toText(fallback) + ".");
        }
        return lines.stream().map(Described::printable).toList();
    }

    static String printable(String line) {
        return UNPRINTABLE.matcher(line).replaceAll(" ").stripTrailing();
    }
}

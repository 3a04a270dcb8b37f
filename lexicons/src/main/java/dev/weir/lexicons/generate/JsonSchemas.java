package dev.weir.lexicons.generate;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.ValueNode;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.schema.Range;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.schema.StringFormat;
import java.util.List;
import java.util.function.Supplier;

/**
 * Spells schemas as JSON Schema, for an OpenAPI document. What a lexicon accepts, its JSON Schema accepts too. The
 * reverse does not hold: JSON Schema counts neither bytes nor graphemes.
 */
final class JsonSchemas {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final int MOST_BYTES_IN_A_CHARACTER = 4;

    private final Api api;
    private final TypeNames names;
    private final String prefix;
    private final ObjectNode components;

    /** Definitions are added to {@code components} as they are referred to, with {@code prefix} before their names. */
    JsonSchemas(Api api, String prefix, ObjectNode components) {
        this.api = api;
        this.prefix = prefix;
        this.components = components;
        names = new TypeNames(api, List.of());
    }

    ObjectNode of(Described type) {
        ObjectNode json = shape(type);
        if (!type.description().isEmpty()) {
            json.put("description", type.description());
        }
        if (!type.allowed().isEmpty()) {
            json.putArray("enum")
                    .addAll(type.allowed().stream()
                            .distinct()
                            .map(JsonSchemas::scalar)
                            .toList());
        }
        Value fallback = type.schema().fallback();
        return fallback == null ? json : json.set("default", scalar(fallback));
    }

    private ObjectNode shape(Described type) {
        Schema schema = type.schema();
        if (type.isObject()) {
            return object(type);
        } else if (schema instanceof Schema.ArrayType array) {
            return bounded(typed("array"), array.length(), "minItems", "maxItems")
                    .set("items", of(type.items()));
        } else if (schema instanceof Schema.RefType ref) {
            return reference(ref.target());
        } else if (schema instanceof Schema.UnionType union) {
            return union(union);
        } else if (schema instanceof Schema.StringType string) {
            return string(string);
        } else if (schema instanceof Schema.TokenType) {
            return typed("string");
        } else if (schema instanceof Schema.IntegerType integer) {
            return bounded(typed("integer").put("format", "int64"), integer.range(), "minimum", "maximum");
        } else if (schema instanceof Schema.BooleanType) {
            return typed("boolean");
        } else if (schema instanceof Schema.BytesType) {
            return component("LexBytes", () -> ofStrings("$bytes").put("description", "Bytes, in base64."));
        } else if (schema instanceof Schema.BlobType) {
            return component("LexBlob", this::blob);
        } else if (schema == Schema.Plain.LINK) {
            return link();
        }
        return schema == Schema.Plain.UNKNOWN ? typed("object").put("additionalProperties", true) : JSON.objectNode();
    }

    private ObjectNode object(Described type) {
        ObjectNode json = typed("object");
        ObjectNode properties = json.putObject("properties");
        if (type.schema() instanceof Schema.RecordType record) {
            properties.set(MapValue.TYPE, constant(record.collection().value()));
            json.withArrayProperty("required").add(MapValue.TYPE);
        }
        for (Described.Property property : type.properties()) {
            ObjectNode value = of(property.type());
            properties.set(property.name(), property.isNullable() ? combine("anyOf", value, typed("null")) : value);
            if (property.isRequired()) {
                json.withArrayProperty("required").add(property.name());
            }
        }
        return json;
    }

    private static ObjectNode string(Schema.StringType string) {
        ObjectNode json = typed("string");
        StringFormat format = string.format();
        if (format != null) {
            json.put("format", format == StringFormat.DATETIME ? "date-time" : format.toString());
        }
        long least = Math.max(
                string.graphemes().min(),
                -Math.floorDiv(-Math.max(0, string.utf8Bytes().min()), MOST_BYTES_IN_A_CHARACTER));
        bounded(
                json,
                new Range(least > 0 ? least : Long.MIN_VALUE, string.utf8Bytes().max()),
                "minLength",
                "maxLength");
        string.knownValues().forEach(value -> json.withArrayProperty("examples").add(value));
        return json;
    }

    private ObjectNode union(Schema.UnionType union) {
        ArrayNode members = JSON.arrayNode();
        union.members().forEach((type, id) -> {
            ObjectNode tag = tagged(constant(type));
            members.add(api.isObject(id) ? combine("allOf", reference(id), tag) : tag);
        });
        if (!union.closed() || members.isEmpty()) {
            ObjectNode other = typed("string");
            union.members()
                    .keySet()
                    .forEach(type -> other.withObjectProperty("not")
                            .withArrayProperty("enum")
                            .add(type));
            members.add(tagged(other).put("description", "A member that the lexicon does not list."));
        }
        return JSON.objectNode().set("oneOf", members);
    }

    private ObjectNode reference(SchemaId id) {
        return api.data(id)
                .map(target -> component(prefix + names.of(id), () -> definition(id, target)))
                .orElseGet(JSON::objectNode);
    }

    private ObjectNode definition(SchemaId id, Described target) {
        ObjectNode json = of(target);
        if (target.isObject()) {
            // Outside a union nobody checks what a record's author has put there.
            json.withObjectProperty("properties")
                    .putIfAbsent(
                            MapValue.TYPE,
                            typed("string").set("examples", JSON.arrayNode().add(id.toString())));
        }
        return json;
    }

    /** The name is taken before the definition is made, which ends a cycle of references. */
    private ObjectNode component(String name, Supplier<ObjectNode> definition) {
        if (!components.has(name)) {
            components.putObject(name);
            components.set(name, definition.get());
        }
        return JSON.objectNode().put("$ref", "#/components/schemas/" + name);
    }

    private ObjectNode link() {
        return component("LexLink", () -> ofStrings("$link").put("description", "A link to content, by its CID."));
    }

    private ObjectNode blob() {
        ObjectNode current = tagged(constant("blob"));
        current.withObjectProperty("properties")
                .<ObjectNode>set("ref", link())
                .<ObjectNode>set("mimeType", typed("string"))
                .set("size", typed("integer"));
        current.withArrayProperty("required").add("ref").add("mimeType").add("size");
        return combine("anyOf", current, ofStrings("cid", "mimeType"))
                .put("description", "A file in its author's repository. Old records have the second form.");
    }

    /** An object that has these properties, which are strings. */
    static ObjectNode ofStrings(String... keys) {
        ObjectNode json = typed("object");
        for (String key : keys) {
            json.withObjectProperty("properties").set(key, typed("string"));
            json.withArrayProperty("required").add(key);
        }
        return json;
    }

    private static ObjectNode tagged(ObjectNode type) {
        ObjectNode json = ofStrings(MapValue.TYPE);
        json.withObjectProperty("properties").set(MapValue.TYPE, type);
        return json;
    }

    private static ObjectNode bounded(ObjectNode json, Range range, String min, String max) {
        if (range.min() != Long.MIN_VALUE) {
            json.put(min, min.equals("minimum") ? range.min() : Math.max(0, range.min()));
        }
        return range.max() == Long.MAX_VALUE
                ? json
                : json.put(max, max.equals("maximum") ? range.max() : Math.max(0, range.max()));
    }

    private static ObjectNode combine(String keyword, ObjectNode first, ObjectNode second) {
        return JSON.objectNode().set(keyword, JSON.arrayNode().add(first).add(second));
    }

    private static ObjectNode constant(String text) {
        return typed("string").put("const", text);
    }

    private static ObjectNode typed(String type) {
        return JSON.objectNode().put("type", type);
    }

    private static ValueNode scalar(Value value) {
        if (value instanceof Value.Int number) {
            return JSON.numberNode(number.value());
        }
        return value instanceof Value.Bool flag
                ? JSON.booleanNode(flag.value())
                : JSON.textNode(((Value.Text) value).value());
    }
}

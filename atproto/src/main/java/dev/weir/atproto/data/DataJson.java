package dev.weir.atproto.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The JSON form of the data model, in which a link is {@code {"$link"}} and bytes are {@code {"$bytes"}}. */
public final class DataJson {
    private static final JsonFactory FACTORY = new JsonFactory();
    private static final Base64.Encoder BASE64 = Base64.getEncoder().withoutPadding();

    private DataJson() {}

    public static void write(Value value, JsonGenerator json) throws IOException {
        write(value, json, UnaryOperator.identity());
    }

    private static void write(Value value, JsonGenerator json, UnaryOperator<String> strings) throws IOException {
        if (value instanceof Value.Text text) {
            json.writeString(strings.apply(text.value()));
        } else if (value instanceof Value.Int number) {
            json.writeNumber(number.value());
        } else if (value instanceof Value.Bool flag) {
            json.writeBoolean(flag.value());
        } else if (value instanceof MapValue map) {
            json.writeStartObject();
            for (Map.Entry<String, Value> field : map.fields().entrySet()) {
                json.writeFieldName(strings.apply(field.getKey()));
                write(field.getValue(), json, strings);
            }
            json.writeEndObject();
        } else if (value instanceof Value.Array array) {
            json.writeStartArray();
            for (Value item : array.items()) {
                write(item, json, strings);
            }
            json.writeEndArray();
        } else if (value instanceof Cid cid) {
            writeWrapped(json, "$link", cid.toString());
        } else if (value instanceof Bytes bytes) {
            writeWrapped(json, "$bytes", BASE64.encodeToString(bytes.toArray()));
        } else {
            json.writeNull();
        }
    }

    private static void writeWrapped(JsonGenerator json, String key, String text) throws IOException {
        json.writeStartObject();
        json.writeStringField(key, text);
        json.writeEndObject();
    }

    public static String toText(Value value) {
        return toText(value, UnaryOperator.identity());
    }

    /** The value as JSON, with every key and string passed through {@code strings}. */
    public static String toText(Value value, UnaryOperator<String> strings) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text)) {
            write(value, json, strings);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    public static MapValue parseMap(String json) {
        try {
            Value value = read(Parser.MAPPER.readTree(json));
            if (value instanceof MapValue map) {
                return map;
            }
            throw new DataException("expected an object, found " + value.typeName());
        } catch (JsonProcessingException e) {
            throw new DataException("not JSON: " + e.getOriginalMessage(), e);
        }
    }

    public static Value read(JsonNode node) {
        return switch (node.getNodeType()) {
            case STRING -> new Value.Text(node.textValue());
            case BOOLEAN -> new Value.Bool(node.booleanValue());
            case NUMBER -> {
                if (!node.canConvertToExactIntegral() || !node.canConvertToLong()) {
                    throw new DataException(node + " is not a 64-bit integer, and floats are not allowed");
                }
                yield new Value.Int(node.longValue());
            }
            case ARRAY -> new Value.Array(node.valueStream().map(DataJson::read).toList());
            case OBJECT -> readObject(node);
            default -> Value.Null.NULL;
        };
    }

    private static Value readObject(JsonNode node) {
        if (node.has("$link")) {
            return Cid.parse(wrapped(node, "$link"));
        }
        if (node.has("$bytes")) {
            try {
                return Bytes.wrap(Base64.getDecoder().decode(wrapped(node, "$bytes")));
            } catch (IllegalArgumentException e) {
                throw new DataException("$bytes is not base64", e);
            }
        }
        Map<String, Value> fields = new LinkedHashMap<>();
        node.properties().forEach(field -> fields.put(field.getKey(), read(field.getValue())));
        return new MapValue(fields);
    }

    private static String wrapped(JsonNode node, String key) {
        if (node.size() != 1 || !node.get(key).isTextual()) {
            throw new DataException(key + " must be a string, and the only key of its object");
        }
        return node.get(key).textValue();
    }

    /** Loaded on first use: most processes only ever write. */
    private static final class Parser {
        static final ObjectMapper MAPPER = JsonMapper.builder()
                .enable(
                        DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .build();

        private Parser() {}
    }
}

package dev.weir.lexicons.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * One schema file.
 *
 * @param flaws where it strays from the language. Each such part has been read as leniently as is safe
 */
public record Lexicon(
        Nsid id, Map<String, Schema> definitions, Set<SchemaId> references, List<Violation> flaws, JsonNode source) {
    /**
     * Reads a schema file.
     *
     * @throws DataException if the JSON is no lexicon at all
     */
    public static Lexicon parse(JsonNode json) {
        if (!json.path("lexicon").isInt() || json.path("lexicon").intValue() != 1) {
            throw new DataException("it does not say \"lexicon\": 1");
        }
        if (!Nsid.isValid(json.path("id").asText())) {
            throw new DataException("its id, " + Quoting.quote(json.path("id").asText()) + ", is not an NSID");
        }
        if (!json.path("defs").isObject() || json.path("defs").isEmpty()) {
            throw new DataException("it has no defs");
        }
        return new SchemaParser(new Nsid(json.path("id").asText())).parseFile(json);
    }

    /** The definitions without their descriptions, and with sorted keys: equal for files that mean the same. */
    public JsonNode structure() {
        return withoutProse(source.path("defs"));
    }

    private static JsonNode withoutProse(JsonNode node) {
        if (node instanceof ArrayNode array) {
            return array.arrayNode()
                    .addAll(array.valueStream().map(Lexicon::withoutProse).toList());
        }
        if (node instanceof ObjectNode object) {
            Map<String, JsonNode> fields = new TreeMap<>();
            boolean isSet = object.path("type").asText().equals("permission-set");
            object.forEachEntry((key, value) -> {
                boolean isProse =
                        key.equals("description") ? value.isTextual() : isSet && key.matches("(title|detail)(:lang)?");
                if (!isProse) {
                    fields.put(key, withoutProse(value));
                }
            });
            return object.objectNode().setAll(fields);
        }
        return node;
    }
}

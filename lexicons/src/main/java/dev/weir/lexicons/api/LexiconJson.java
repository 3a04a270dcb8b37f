package dev.weir.lexicons.api;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.StringFormat;

/** Builds the JSON of schemas. */
final class LexiconJson {
    private LexiconJson() {}

    static ObjectNode empty() {
        return JsonNodeFactory.instance.objectNode();
    }

    static Lexicon lexicon(String id, ObjectNode definitions) {
        return Lexicon.parse(empty().put("lexicon", 1).put("id", id).set("defs", definitions));
    }

    static ObjectNode typed(String type) {
        return empty().put("type", type);
    }

    static ObjectNode string(StringFormat format) {
        return typed("string").put("format", format.toString());
    }

    static ObjectNode count() {
        return typed("integer").put("minimum", 0);
    }

    static ObjectNode ref(String target) {
        return typed("ref").put("ref", target);
    }

    static ObjectNode array(ObjectNode items) {
        return typed("array").set("items", items);
    }

    static ObjectNode described(ObjectNode schema, String description) {
        return schema.put("description", description);
    }

    static void addError(ObjectNode main, String name, String description) {
        described(main.withArrayProperty("errors").addObject().put("name", name), description);
    }

    /** An {@code object} or {@code params} that is being built. */
    static final class Properties {
        private final ObjectNode json;
        private final ObjectNode properties = empty();

        Properties(ObjectNode json) {
            this.json = json;
        }

        Properties required(String name, ObjectNode schema) {
            json.withArrayProperty("required").add(name);
            return optional(name, schema);
        }

        Properties optional(String name, ObjectNode schema) {
            properties.set(name, schema);
            return this;
        }

        ObjectNode build() {
            return json.set("properties", properties);
        }
    }
}

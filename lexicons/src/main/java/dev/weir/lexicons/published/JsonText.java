package dev.weir.lexicons.published;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.lexicons.generate.PrettyJson;
import java.util.List;

/** A fetched lexicon as a file that people read and keep under version control. */
final class JsonText {
    /** A record's keys come sorted by length. In a file, people expect these first. */
    private static final List<String> LEADING =
            List.of("$type", "lexicon", "id", "type", "description", "main", "key", "required");

    private JsonText() {}

    static String of(JsonNode json) {
        return PrettyJson.of(arranged(json));
    }

    private static JsonNode arranged(JsonNode json) {
        if (!(json instanceof ObjectNode object)) {
            return json;
        }
        ObjectNode arranged = object.objectNode();
        LEADING.stream().filter(object::has).forEach(arranged::putNull);
        object.forEachEntry((key, value) -> arranged.set(key, arranged(value)));
        return arranged;
    }
}

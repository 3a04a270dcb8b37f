package dev.weir.lexicons.published;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.DataException;
import java.util.List;

/** JSON for files that people read and keep under version control. */
final class JsonText {
    /** A record's keys come sorted by length. In a file, people expect these first. */
    private static final List<String> LEADING =
            List.of("$type", "lexicon", "id", "type", "description", "main", "key", "required");

    private static final DefaultIndenter INDENT = new DefaultIndenter("  ", "\n");
    private static final ObjectWriter WRITER = new ObjectMapper()
            .writer(new DefaultPrettyPrinter(
                            Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                    .withObjectIndenter(INDENT)
                    .withArrayIndenter(INDENT));

    private JsonText() {}

    static String of(JsonNode json) {
        try {
            return WRITER.writeValueAsString(arranged(json)) + "\n";
        } catch (JsonProcessingException e) {
            throw new DataException("it cannot be written as JSON: " + e.getOriginalMessage(), e);
        }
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

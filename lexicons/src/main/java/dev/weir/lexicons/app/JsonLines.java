package dev.weir.lexicons.app;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.weir.lexicons.schema.SchemaId;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Where things are in the text of a JSON file, which a parsed tree has forgotten. */
final class JsonLines {
    private final Map<String, Integer> keys = new HashMap<>();
    private final Map<String, Integer> strings = new HashMap<>();
    private final Map<Integer, String> repeats = new TreeMap<>();

    JsonLines(JsonParser parser) throws IOException {
        Set<String> seen = new HashSet<>();
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            int line = parser.currentTokenLocation().getLineNr();
            if (token == JsonToken.VALUE_STRING) {
                strings.putIfAbsent(parser.getText(), line);
            } else if (token == JsonToken.FIELD_NAME) {
                String pointer = parser.getParsingContext().pathAsPointer().toString();
                keys.put(pointer.substring(1).replace('/', '.'), line);
                if (!seen.add(pointer) && repeats.isEmpty()) { // all below a repeated key may repeat too
                    repeats.put(line, parser.currentName());
                }
            }
        }
    }

    /** The line of the key at a path such as {@code defs.main.key}, or of the nearest key above it. */
    int ofPath(String path) {
        String rest = path;
        while (!keys.containsKey(rest) && rest.contains(".")) {
            rest = rest.substring(0, rest.lastIndexOf('.'));
        }
        return keys.getOrDefault(rest, 0);
    }

    /** The first line with a reference to this definition, or 0. */
    int ofReference(SchemaId id) {
        return Stream.of(id.toString(), id.lexicon() + "#" + id.name(), "#" + id.name())
                .map(strings::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(0);
    }

    /** The first key that its object has twice, by the line of its second use. */
    Map<Integer, String> repeats() {
        return repeats;
    }
}

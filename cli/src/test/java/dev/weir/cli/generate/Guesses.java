package dev.weir.cli.generate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Did;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Arguments that may lead a query to a record, from the query's lexicon and the records that there are. */
final class Guesses {
    /** One guess, in which the record's author is the viewer. */
    record Guess(Map<String, Object> params, Did viewer) {}

    private final List<JsonNode> records = new ArrayList<>();
    private final Map<String, JsonNode> byUri = new HashMap<>();
    private final Map<String, List<JsonNode>> byCollection = new HashMap<>();

    /** The collections take turns, so that a rare one comes early. */
    Guesses(List<JsonNode> lines) {
        Map<String, Integer> turns = new HashMap<>();
        for (JsonNode line : lines) {
            List<JsonNode> others = byCollection.computeIfAbsent(part(line, 3), collection -> new ArrayList<>());
            turns.put(uri(line), others.size());
            others.add(line);
            byUri.put(uri(line), line);
        }
        records.addAll(lines);
        records.sort(Comparator.comparing(line -> turns.get(uri(line))));
    }

    /** Those for a query's {@code parameters}. */
    List<Guess> of(JsonNode parameters, boolean needsViewer) {
        Map<Object, Guess> guesses = new LinkedHashMap<>();
        for (int i = 0; i < records.size(); i++) {
            JsonNode line = records.get(i);
            if (parameters.at("/properties/uris").isObject() && i == byCollection.size()) {
                break; // a batch holds its whole collection, and each has had a turn
            }
            Map<String, Object> params = new LinkedHashMap<>();
            for (JsonNode name : parameters.path("required")) {
                params.put(name.asText(), value(name.asText(), parameters.at("/properties/" + name.asText()), line, i));
            }
            if (!params.containsValue("")) {
                guesses.putIfAbsent(
                        List.of(params, needsViewer ? part(line, 2) : ""), new Guess(params, new Did(part(line, 2))));
            }
        }
        return List.copyOf(guesses.values());
    }

    private Object value(String name, JsonNode schema, JsonNode line, int turn) {
        if (schema.has("enum")) {
            return schema.get("enum").get(turn % schema.get("enum").size()).asText();
        }
        JsonNode record = line.get("value");
        return switch (schema.path("format").asText(schema.get("type").asText())) {
            case "at-identifier" -> part(line, 2);
            case "at-uri" -> uri(line);
            case "datetime" -> "2999-01-01T00:00:00Z";
            case "integer" -> Integer.MAX_VALUE;
            case "boolean" -> turn % 2 == 0;
            case "array" ->
                byCollection.get(part(line, 3)).stream()
                        .limit(schema.get("maxLength").intValue())
                        .map(other -> schema.get("items").has("format") ? uri(other) : part(other, 2))
                        .toList();
            default ->
                switch (name) {
                    case "rkey" -> part(line, 4);
                    case "q" -> record.path("title").asText(record.path("name").asText());
                    case "tag" -> record.at("/tags/0").asText();
                    case "day" -> "2999-01-01";
                    case "url" -> url(line);
                    default -> throw new AssertionError("Add a guess for the parameter " + name);
                };
        };
    }

    private String url(JsonNode line) {
        JsonNode record = line.get("value");
        JsonNode site = byUri.get(record.path("site").asText());
        return switch (part(line, 3)) {
            case "com.whtwnd.blog.entry" -> "https://whtwnd.com/" + part(line, 2) + "/" + part(line, 4);
            case "pub.leaflet.document" -> "https://leaflet.pub/p/" + part(line, 2) + "/" + part(line, 4);
            case "site.standard.document" -> site == null ? "" : url(site) + "/" + part(line, 4);
            default ->
                Stream.of("url", "base_path")
                        .map(key -> record.path(key).asText())
                        .reduce("", String::concat);
        };
    }

    private static String uri(JsonNode line) {
        return line.get("uri").asText();
    }

    private static String part(JsonNode line, int index) {
        return uri(line).split("/")[index];
    }
}

package dev.weir.cli.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** JSON for tests. Single quotes stand for double ones, which keeps records readable in Java strings. */
public final class Json {
    public static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    public static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<JsonNode> lines(String text) {
        return text.lines().map(Json::parse).toList();
    }

    public static MapValue record(String template, Object... values) {
        return DataJson.parseMap(template.formatted(values).replace('\'', '"'));
    }

    /** The text at a JSON pointer in each item of a page. */
    public static List<String> each(JsonNode page, String pointer) {
        return page.required("items")
                .valueStream()
                .map(item -> item.at(pointer).asText())
                .toList();
    }
}

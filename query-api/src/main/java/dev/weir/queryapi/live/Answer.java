package dev.weir.queryapi.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.MapValue;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.http.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query's answer at one moment, and the messages that bring a subscriber's copy to it. */
final class Answer {
    private static final String CURSOR = "cursor";

    final JsonNode json;
    private final String list;
    private final Outline outline;

    /**
     * The JSON is a null node where a {@code one} query has found nothing.
     *
     * @param list the name of the array that changes item by item; empty if the answer changes as a whole
     */
    Answer(JsonNode json, String list) {
        this.json = json;
        this.list = list;
        if (list.isEmpty()) {
            outline = new Outline(Outline.digest(json.toString()), 0, List.of());
        } else {
            ObjectNode rest = JsonNodeFactory.instance.objectNode().setAll((ObjectNode) json);
            outline = new Outline(
                    Outline.digest(list + rest.without(List.of(list, CURSOR))),
                    json.has(CURSOR) ? Outline.digest(json.get(CURSOR).asText()) : 0,
                    json.get(list)
                            .valueStream()
                            .map(item -> new Outline.Entry(
                                    (int) Outline.digest(identityOf(item)), Outline.digest(item.toString())))
                            .toList());
        }
    }

    static String listOf(Query query) {
        if (query instanceof Query.Group) {
            return "groups";
        }
        return query instanceof Query.Page || query instanceof Query.Batch ? "items" : "";
    }

    /** A group has a key and no type. That key is a view, or a plain value. */
    private static String identityOf(JsonNode item) {
        JsonNode named = item.has(MapValue.TYPE) ? item : item.path("key");
        return named.isObject()
                ? named.path(MapValue.TYPE).asText()
                        + ' '
                        + named.path(named.has("uri") ? "uri" : "did").asText()
                : named.toString();
    }

    Outline outline() {
        return outline;
    }

    /** The reason is null unless the subscriber may have expected a patch. */
    Event snapshot(@Nullable String reason) {
        ObjectNode message = message("snapshot");
        if (reason != null) {
            message.put("reason", reason);
        }
        return event(message.set("answer", json));
    }

    /** For a subscriber whose copy has that outline. */
    Event changesSince(Outline before) {
        if (before.rest() != outline.rest() || (list.isEmpty() && !before.equals(outline))) {
            return snapshot(null);
        }
        ListPatch patch = new ListPatch(before.entries(), outline.entries());
        if (patch.replacesAll()) {
            return snapshot("too_much_changed");
        }
        ArrayNode operations = patch.operations(list, json.path(list));
        if (before.pageCursor() != outline.pageCursor()) {
            ObjectNode operation = operations
                    .addObject()
                    .put("op", json.has(CURSOR) ? "add" : "remove")
                    .put("path", "/" + CURSOR);
            if (json.has(CURSOR)) {
                operation.set("value", json.get(CURSOR));
            }
        }
        return event(message("patch").set("patch", operations));
    }

    private static ObjectNode message(String type) {
        return JsonNodeFactory.instance.objectNode().put("type", type);
    }

    private Event event(ObjectNode message) {
        String cursor = outline.toString();
        return new Event(cursor, message.put(CURSOR, cursor).toString());
    }
}

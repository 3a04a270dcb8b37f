package dev.weir.cli.queries;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.harness.Json;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The answers that the rows of a {@link NaiveApp} should be written as. */
record NaiveApi(NaiveApp app) {
    /** For a list, every page in one. Null for {@code NotFound}. */
    JsonNode answer(JsonNode query) {
        ObjectNode answer = Json.MAPPER.createObjectNode();
        if (query.has("group")) {
            answer.putArray("groups").addAll(groups(query));
        } else if (query.has("list")) {
            answer.putArray("items")
                    .addAll(app.select(query, "list", null).stream()
                            .map(this::write)
                            .toList());
        } else if (query.has("one")) {
            return app.select(query, "one", null).stream()
                    .findFirst()
                    .map(this::write)
                    .orElse(null);
        } else {
            answer.put("value", (int) app.number(query, null));
        }
        return answer;
    }

    JsonNode batch(String view, List<String> ids) {
        ObjectNode answer = Json.MAPPER.createObjectNode();
        answer.putArray("items")
                .addAll(ids.stream()
                        .flatMap(id -> app.rowsByUri(view).stream()
                                .filter(row -> row.id().equals(id)))
                        .map(row -> write(row, List.of()))
                        .toList());
        return answer;
    }

    /** Whether any condition of a query or a field rests on who asks. */
    boolean usesViewer(JsonNode definition) {
        return definition.toString().matches(".*(\\$viewer|viewer\\w+\":\\{\"exists).*");
    }

    private List<ObjectNode> groups(JsonNode query) {
        String by = query.get("by").asText();
        Map<Object, Integer> counts = new HashMap<>();
        Map<Object, JsonNode> keys = new HashMap<>();
        for (NaiveApp.Hit hit : app.select(query, "group", null)) {
            JsonNode link = app.field(hit.row(), by);
            if (link.has("link")) {
                for (NaiveApp.Row target : new HashSet<>(app.targets(hit.row(), link))) {
                    counts.merge(target.id(), 1, Integer::sum);
                    keys.computeIfAbsent(target.id(), id -> write(target, with(List.of(query))));
                }
            } else {
                for (Object value : new HashSet<>(app.values(hit.row(), by))) {
                    counts.merge(value, 1, Integer::sum);
                    keys.put(value, Json.parse(Json.MAPPER.valueToTree(value).toString()));
                }
            }
        }
        Comparator<Object> byKey = query.has("order") ? (a, b) -> NaiveApp.compare(b, a) : NaiveApp::compare;
        return counts.keySet().stream()
                .sorted(Comparator.comparing((Object key) -> by.equals("_day") ? 0 : -counts.get(key))
                        .thenComparing(byKey))
                .map(key -> Json.MAPPER
                        .createObjectNode()
                        .put("count", counts.get(key))
                        .<ObjectNode>set("key", keys.get(key)))
                .toList();
    }

    private static List<String> with(List<JsonNode> layers) {
        return layers.stream()
                .flatMap(layer -> NaiveApp.items(layer.path("with")).stream())
                .map(JsonNode::asText)
                .toList();
    }

    private JsonNode write(NaiveApp.Hit hit) {
        return write(hit.row(), with(hit.layers()));
    }

    private JsonNode write(NaiveApp.Row row, List<String> with) {
        ObjectNode view = row.stored() == null ? author(row.did()) : record(row);
        view.put("$type", app.file.get("namespace").asText() + ".defs#" + row.view());
        app.view(row.view()).path("fields").properties().stream()
                .filter(field -> app.viewer != null || !usesViewer(field.getValue()))
                .forEach(field -> writeField(view, row, field.getKey(), field.getValue(), with));
        return view;
    }

    private ObjectNode record(NaiveApp.Row row) {
        ObjectNode record = row.stored().json().deepCopy();
        for (JsonNode omitted : NaiveApp.items(app.view(row.view()).path("omit"))) {
            String[] parts = omitted.asText().split("\\[]\\.");
            (parts.length == 1 ? Stream.of(record) : record.path(parts[0]).valueStream())
                    .forEach(holder -> ((ObjectNode) holder).remove(parts[parts.length - 1]));
            record.remove("$type");
        }
        Stream<JsonNode> own = row.stored().json().path("labels").findValuesAsText("val").stream()
                .map(value -> Json.MAPPER.valueToTree(Map.of(
                        "src",
                        row.did().value(),
                        "uri",
                        row.id(),
                        "cid",
                        row.stored().cid(),
                        "val",
                        value,
                        "cts",
                        Datetimes.format(app.time(row)))));
        return labelled(Stream.concat(
                        app.world.marks.shownOn(
                                Subject.of(row.stored().uri()), row.stored().cid()),
                        own))
                .put("uri", row.id())
                .put("cid", row.stored().cid())
                .put("indexedAt", Datetimes.format(row.stored().entered()))
                .setAll(Map.of("author", author(row.did()), "record", record));
    }

    private static ObjectNode labelled(Stream<JsonNode> labels) {
        ObjectNode view = Json.MAPPER.createObjectNode();
        labels.forEach(label -> view.withArrayProperty("labels").add(label));
        return view;
    }

    private ObjectNode author(Did did) {
        Marks marks = app.world.marks;
        Stream<JsonNode> onProfile = app.storedProfile(did).stream()
                .flatMap(profile -> marks.shownOn(Subject.of(profile.uri()), profile.cid()));
        ObjectNode author = labelled(Stream.concat(onProfile, marks.shownOn(Subject.of(did), null)))
                .put("did", did.value())
                .put("handle", app.world.handles.getOrDefault(did, "handle.invalid"));
        app.profile(did).map(profile -> profile.get("displayName")).ifPresent(name -> author.set("displayName", name));
        app.profile(did)
                .map(profile -> profile.get("avatar"))
                .ifPresent(blob -> author.put(
                        "avatar",
                        "https://weir.example/blob/" + did + "/"
                                + blob.at("/ref/$link").asText()));
        return author;
    }

    private Optional<String> address(NaiveApp.Row row, JsonNode field) {
        List<JsonNode> values = NaiveApp.items(field.get("media")).stream()
                .filter(path -> app.passes(row, field.path("where"), null))
                .map(path -> row.stored().json().path(path.asText()))
                .toList();
        return Stream.concat(
                        values.stream()
                                .filter(JsonNode::isObject)
                                .map(blob -> "https://weir.example/blob/" + row.did() + "/"
                                        + blob.at("/ref/$link").asText()),
                        values.stream()
                                .map(JsonNode::asText)
                                .filter(url -> NaiveApp.items(app.file.path("mediaOrigins")).stream()
                                        .anyMatch(origin -> url.startsWith(origin.asText() + "/"))))
                .findFirst();
    }

    private void writeField(ObjectNode view, NaiveApp.Row row, String name, JsonNode field, List<String> with) {
        if (field.has("count") || field.has("sum")) {
            view.put(name, (int) app.number(field, row));
        } else if (field.has("media")) {
            address(row, field).ifPresent(url -> view.put(name, url));
        } else if (field.has("has")) {
            app.targets(row, field).forEach(target -> view.put(name, target.id()));
        } else if (with.stream().anyMatch(path -> (path + ".").startsWith(name + "."))) {
            List<String> inner = with.stream()
                    .filter(path -> path.startsWith(name + "."))
                    .map(path -> path.substring(name.length() + 1))
                    .toList();
            List<JsonNode> shown = app.targets(row, field).stream()
                    .map(target -> write(target, inner))
                    .toList();
            if (field.path("link").asText().contains("[]")) {
                view.putArray(name).addAll(shown);
            } else {
                shown.forEach(target -> view.set(name, target));
            }
        }
    }
}

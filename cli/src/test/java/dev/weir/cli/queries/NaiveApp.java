package dev.weir.cli.queries;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Json;
import dev.weir.lexicons.app.AppFiles;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * Reads {@code app.yaml} as plain data, and works out which rows a selection has by looking at every record. It shares
 * no code with the compiler. It is for one state of the world and one viewer.
 */
final class NaiveApp {
    /** A record, or with a null {@code stored} an account. */
    record Row(String view, Did did, World.Stored stored) {
        String id() {
            return stored == null ? did.value() : stored.uri().toString();
        }
    }

    /** A row of a selection, with the keys of its branch. */
    record Hit(Row row, int rank, List<JsonNode> layers) {}

    private static final Map<String, Integer> DAYS = Map.of("day", 1, "week", 7, "month", 30, "all", 1_000_000);

    final JsonNode file;
    final World world;
    final Did viewer;
    Map<String, String> arguments = Map.of();
    boolean optsIn;

    private final Map<String, List<Row>> rows = new HashMap<>();
    private final Map<String, ObjectNode> views = new HashMap<>();

    NaiveApp(AppFiles files, World world, Did viewer) {
        file = Json.MAPPER.valueToTree(new Load(LoadSettings.builder().build()).loadFromString(files.appFile()));
        this.world = world;
        this.viewer = viewer;
    }

    static List<JsonNode> items(JsonNode node) {
        return node.isArray() ? node.valueStream().toList() : node.isMissingNode() ? List.of() : List.of(node);
    }

    ObjectNode view(String name) {
        if (!views.containsKey(name)) {
            ObjectNode own = (ObjectNode) file.get("views").get(name);
            views.put(
                    name,
                    own.has("extends")
                            ? view(own.get("extends").asText()).deepCopy().setAll(own)
                            : own);
        }
        return views.get(name);
    }

    private JsonNode tableOf(String view) {
        return file.get("tables").path(view(view).get("of").asText());
    }

    private Stream<Row> stored(String view, JsonNode table, boolean isOwn) {
        String collection = table.isObject() ? table.get("collection").asText() : table.asText();
        return world.records.values().stream()
                .filter(record -> record.uri().collection().value().equals(collection))
                .filter(record -> !world.inactive.contains(record.uri().did()) && !world.marks.hide(record))
                .map(record -> new Row(view, record.uri().did(), record))
                .filter(row ->
                        passes(row, table.path("keep"), null) && (isOwn || passes(row, table.path("public"), null)));
    }

    /** With {@code isOwn}, as each author sees their own. */
    List<Row> rows(String view, boolean isOwn) {
        if (!rows.containsKey(view + isOwn)) {
            rows.put(view + isOwn, tableOf(view).isMissingNode() ? accounts(view) : records(view, isOwn));
        }
        return rows.get(view + isOwn);
    }

    private List<Row> accounts(String view) {
        return ownRecords(view)
                .map(row -> new Row(view, row.did(), null))
                .distinct()
                .toList();
    }

    private Stream<Row> ownRecords(String view) {
        return file.get("tables")
                .valueStream()
                .filter(table -> !table.path("companion").asBoolean())
                .flatMap(table -> stored(view, table, false));
    }

    /** Whether a list or a link may lead to it. They lead to an account if they may to one of its records. */
    private boolean isListed(Row row) {
        List<String> sensitive =
                items(file.path("sensitive")).stream().map(JsonNode::asText).toList();
        return optsIn
                || sensitive.isEmpty()
                || (row.stored() == null
                        ? ownRecords(row.view()).anyMatch(own -> own.did().equals(row.did()) && isListed(own))
                        : !world.marks.include(row.stored(), sensitive));
    }

    private List<Row> records(String view, boolean isOwn) {
        List<Row> matching = stored(view, tableOf(view), isOwn)
                .filter(row -> passes(row, view(view).path("where"), null))
                .toList();
        Function<Row, List<List<Object>>> key = row -> items(view(view).path("unique")).stream()
                .map(path -> values(row, path.asText()))
                .toList();
        Comparator<Row> age = Comparator.comparing(this::time).thenComparing(Row::id);
        return matching.stream()
                .filter(row -> key.apply(row).isEmpty()
                        || key.apply(row).contains(List.of())
                        || matching.stream()
                                .noneMatch(other -> age.compare(other, row) > 0
                                        && key.apply(other).equals(key.apply(row))))
                .toList();
    }

    /** The public's rows, and those that the viewer alone may have by their URI. */
    List<Row> rowsByUri(String view) {
        return Stream.concat(
                        rows(view, false).stream(),
                        rows(view, true).stream().filter(row -> row.did().equals(viewer)))
                .distinct()
                .toList();
    }

    Instant time(Row row) {
        if (row.stored() == null) {
            return Instant.MAX;
        }
        JsonNode own = row.stored().json().path(tableOf(row.view()).path("time").asText("createdAt"));
        Instant entered = row.stored().entered();
        return own.isMissingNode() || Instant.parse(own.asText()).isAfter(entered)
                ? entered
                : Instant.parse(own.asText());
    }

    Optional<World.Stored> storedProfile(Did did) {
        return Optional.ofNullable(world.records.get(RecordUri.parse("at://" + did + "/app.bsky.actor.profile/self")))
                .filter(record -> !world.marks.hide(record));
    }

    Optional<JsonNode> profile(Did did) {
        return storedProfile(did).map(World.Stored::json);
    }

    private static List<Object> property(JsonNode record, String path) {
        List<JsonNode> found = List.of(record);
        for (String step : path.split("\\.")) {
            found = found.stream()
                    .map(node -> node.path(step.replace("[]", "")))
                    .flatMap(node -> step.endsWith("[]") ? node.valueStream() : Stream.of(node))
                    .filter(node -> !node.isMissingNode())
                    .toList();
        }
        return found.isEmpty() && path.equals("visibility")
                ? List.of("public")
                : found.stream()
                        .map(node -> node.findValue("plaintext") != null
                                ? String.join(" ", node.findValuesAsText("plaintext"))
                                : typed(node.has("uri") ? node.get("uri") : node))
                        .toList();
    }

    private static Object typed(JsonNode node) {
        if (node.isBoolean()) {
            return node.asBoolean();
        }
        String text = node.asText();
        return text.matches("\\d+")
                ? (Object) Long.valueOf(text)
                : text.matches("\\d{4}-.*Z") ? Instant.parse(text) : text;
    }

    JsonNode field(Row row, String name) {
        return view(row.view()).path("fields").path(name);
    }

    /** What a link holds, whether or not that is visible. */
    private List<Object> addresses(Row row, JsonNode link) {
        String path = link.get("link").asText();
        return (path.equals("_author")
                        ? values(row, path)
                        : property(row.stored().json(), path))
                .stream()
                        .filter(address -> address.toString().matches("(at://)?did:.*"))
                        .filter(address -> !link.path("sameAuthor").asBoolean()
                                || address.toString().contains(row.did().value()))
                        .toList();
    }

    /** The rows that a link, a {@code one} or a {@code has} shows. */
    List<Row> targets(Row row, JsonNode field) {
        if (!field.has("link")) {
            return select(field, field.has("one") ? "one" : "has", row).stream()
                    .sorted(Comparator.comparing(hit -> items(field.path("has"))
                            .indexOf(TextNode.valueOf(hit.row().view()))))
                    .limit(1)
                    .map(Hit::row)
                    .toList();
        }
        return addresses(row, field).stream()
                .flatMap(address -> rows(field.get("to").asText(), false).stream()
                        .filter(target -> target.id().equals(address) && isListed(target)))
                .limit(field.path("limit").asInt(1000))
                .toList();
    }

    long number(JsonNode definition, Row owner) {
        if (owner != null && field(owner, definition.path("count").asText()).has("link") && !definition.has("where")) {
            return targets(owner, field(owner, definition.get("count").asText()))
                    .size();
        }
        return definition.has("count")
                ? select(definition, "count", owner).size()
                : select(definition, "sum", owner).stream()
                        .flatMap(hit -> values(hit.row(), definition.get("of").asText()).stream())
                        .mapToLong(Long.class::cast)
                        .sum();
    }

    List<Object> values(Row row, String path) {
        String[] parts = path.split("\\.", 2);
        JsonNode field = field(row, parts[0]);
        if (field.has("link")) {
            return parts.length == 1
                    ? addresses(row, field)
                    : targets(row, field).stream()
                            .flatMap(target -> values(target, parts[1]).stream())
                            .toList();
        } else if (field.has("count") || field.has("sum")) {
            return List.of(number(field, row));
        } else if (!field.isMissingNode()) {
            return targets(row, field).stream().<Object>map(Row::id).toList();
        }
        return switch (path) {
            case "_uri" -> List.of(row.id());
            case "_author" -> List.of(row.did().value());
            case "_rkey" -> List.of(row.stored().uri().rkey().value());
            case "_time" -> List.of(time(row));
            case "_day" -> List.of(time(row).toString().substring(0, 10));
            case "_url" ->
                items(view(row.view()).get("url")).stream()
                        .flatMap(template -> url(row, template.asText()).stream())
                        .toList();
            case "_name" ->
                Stream.<Object>concat(
                                profile(row.did()).stream()
                                        .flatMap(profile -> property(profile, "displayName").stream()),
                                Stream.ofNullable(world.handles.get(row.did())))
                        .toList();
            default -> property(row.stored().json(), path);
        };
    }

    private Optional<Object> url(Row row, String template) {
        String filled = Pattern.compile("\\{(.*?)}")
                .matcher(template.replace("}{", "}/{"))
                .replaceAll(path -> values(row, path.group(1)).stream()
                        .findFirst()
                        .orElse("ABSENT")
                        .toString());
        return filled.contains("ABSENT") || !filled.startsWith("https://")
                ? Optional.empty()
                : Optional.of(filled.replaceAll("(?<!:)/+", "/").replaceFirst("/$", ""));
    }

    private List<Object> operand(JsonNode written, Row owner) {
        String text = written.asText();
        if (text.startsWith("$this")) {
            return text.equals("$this") ? List.of(owner.id()) : values(owner, text.substring("$this.".length()));
        } else if (text.equals("$viewer")) {
            return List.of(String.valueOf(viewer));
        }
        return List.of(typed(text.startsWith("$") ? TextNode.valueOf(arguments.get(text.substring(1))) : written));
    }

    boolean passes(Row row, JsonNode where, Row owner) {
        return where.properties().stream()
                .filter(condition -> !where.has("in") || !List.of("match", "in").contains(condition.getKey()))
                .allMatch(condition -> condition.getValue().isObject()
                        ? condition.getValue().properties().stream()
                                .allMatch(test -> holds(row, condition.getKey(), test.getKey(), test.getValue(), owner))
                        : holds(row, condition.getKey(), "equals", condition.getValue(), owner));
    }

    private boolean holds(Row row, String path, String test, JsonNode written, Row owner) {
        List<Object> values = values(row, path);
        List<Object> operands = operand(written, owner);
        Predicate<BiPredicate<Object, Object>> any = fits ->
                values.stream().anyMatch(value -> operands.stream().anyMatch(operand -> fits.test(value, operand)));
        return switch (test) {
            case "equals" -> any.test(Object::equals);
            case "not" -> !any.test(Object::equals);
            case "lt" -> any.test((a, b) -> compare(a, b) < 0);
            case "gt" -> any.test((a, b) -> compare(a, b) > 0);
            case "ieq" -> any.test((a, b) -> a.toString().equalsIgnoreCase(b.toString()));
            case "within" ->
                any.test((a, b) -> b.equals("all")
                        || (compare(a, Tables.NOW.minus(Duration.ofDays(DAYS.get(b)))) >= 0
                                && compare(a, Tables.NOW) <= 0));
            case "exists" ->
                written.asBoolean()
                        != (field(row, path).has("link") ? targets(row, field(row, path)) : values).isEmpty();
            default ->
                !path.contains(".")
                        || NaiveSearch.rank(
                                        operands.get(0).toString(),
                                        values.stream().map(Object::toString).toList(),
                                        List.of())
                                < NaiveSearch.NO_MATCH;
        };
    }

    @SuppressWarnings("unchecked")
    static int compare(Object a, Object b) {
        return ((Comparable<Object>) a).compareTo(b);
    }

    private int rank(Row row, JsonNode where) {
        Function<String, List<String>> texts =
                path -> values(row, path).stream().map(Object::toString).toList();
        if (where.has("in")) {
            List<JsonNode> paths = items(where.get("in"));
            return NaiveSearch.rank(
                    operand(where.get("match"), null).get(0).toString(),
                    texts.apply(paths.get(0).asText()),
                    paths.stream()
                            .flatMap(path -> texts.apply(path.asText()).stream())
                            .toList());
        }
        return where.properties().stream()
                .filter(condition ->
                        condition.getValue().has("match") && !condition.getKey().contains("."))
                .mapToInt(condition -> NaiveSearch.rank(
                        operand(condition.getValue().get("match"), null).get(0).toString(),
                        texts.apply(condition.getKey()),
                        List.of()))
                .sum();
    }

    /** Every row of a selection, in its order. */
    List<Hit> select(JsonNode definition, String kind, Row owner) {
        List<Hit> hits = new ArrayList<>();
        for (JsonNode branch : items(definition.get(kind))) {
            String view = branch.isObject() ? branch.get("list").asText() : branch.asText();
            List<JsonNode> layers = List.of(definition, branch);
            Function<String, Stream<JsonNode>> equal = path ->
                    layers.stream().map(layer -> layer.path("where").path(path)).filter(JsonNode::isTextual);
            boolean isOwn =
                    equal.apply("_author").anyMatch(value -> value.asText().equals("$viewer"));
            boolean isByUri = equal.apply("_uri").count() > 0
                    || equal.apply("_author").count() * equal.apply("_rkey").count() > 0;
            boolean isNamed = isOwn
                    || (owner == null
                            && (isByUri
                                    || equal.apply("_url").count() > 0
                                    || (tableOf(view).isMissingNode()
                                            && equal.apply("_author").count() > 0)));
            for (Row row : isOwn || !isByUri ? rows(view, isOwn) : rowsByUri(view)) {
                if (layers.stream().allMatch(layer -> passes(row, layer.path("where"), owner))
                        && (isNamed || isListed(row))) {
                    hits.add(new Hit(
                            row, rank(row, definition.path("where")) + rank(row, branch.path("where")), layers));
                }
            }
        }
        hits.removeIf(hit -> hit.rank() >= NaiveSearch.NO_MATCH);
        boolean isOfAccounts = !definition.get(kind).isArray()
                && tableOf(definition.get(kind).asText()).isMissingNode();
        hits.sort(Comparator.comparingInt(Hit::rank).thenComparing(order(definition, isOfAccounts)));
        return hits;
    }

    private Comparator<Hit> order(JsonNode definition, boolean isOfAccounts) {
        String usual = isOfAccounts ? "_author" : "-_time";
        List<String> keys =
                items(definition.path("order")).stream().map(JsonNode::asText).toList();
        Comparator<Hit> order = (a, b) -> 0;
        Comparator<Object> direction = null;
        for (String key : keys.isEmpty() ? List.of(usual) : keys) {
            direction = key.startsWith("-") ? (a, b) -> compare(b, a) : NaiveApp::compare;
            order = order.thenComparing(
                    hit -> sortValue(
                            hit.row(),
                            hit.layers().get(1).path("order").asText(key).replace("-", "")),
                    Comparator.nullsLast(direction));
        }
        return order.thenComparing(hit -> hit.row().id(), direction);
    }

    private Object sortValue(Row row, String path) {
        Object value = values(row, path).stream().findFirst().orElse(null);
        return path.equals("_name")
                ? Objects.toString(value, row.id()).toLowerCase(Locale.ROOT).replace('é', 'e')
                : value;
    }
}

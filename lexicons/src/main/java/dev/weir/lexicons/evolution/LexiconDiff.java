package dev.weir.lexicons.evolution;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.evolution.Difference.Effect;
import dev.weir.lexicons.schema.Lexicon;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares two versions by the protocol's rules: new fields must be optional, required ones stay, types and names never
 * change, and an open union may gain members. Anything else breaks. It reads the JSON, and not the parsed schema, so
 * that a change to a part which Weir does not know is seen too.
 */
public final class LexiconDiff {
    private static final Set<String> PROSE = Set.of("description", "title", "title:lang", "detail", "detail:lang");
    private static final JsonNode NO_PARAMETERS =
            JsonNodeFactory.instance.objectNode().put("type", "params");

    private final Nsid id;
    private final List<Difference> found = new ArrayList<>();

    private LexiconDiff(Nsid id) {
        this.id = id;
    }

    /** Those that break come first. The order of keys and of listed values is no difference. */
    public static List<Difference> between(Lexicon earlier, Lexicon later) {
        LexiconDiff diff = new LexiconDiff(later.id());
        diff.files(earlier.source(), later.source());
        return diff.found.stream()
                .sorted(Comparator.comparing(difference -> !difference.breaks()))
                .toList();
    }

    private void files(JsonNode was, JsonNode now) {
        for (String key : keys(was, now)) {
            if (!key.equals("defs") && !key.equals("$type") && !was.path(key).equals(now.path(key))) {
                note("the file", "its " + key + " has changed", Effect.COMPATIBLE);
            }
        }
        JsonNode before = was.path("defs");
        JsonNode after = now.path("defs");
        for (String name : keys(before, after)) {
            if (!before.has(name)) {
                note(name, "a new definition", Effect.COMPATIBLE);
            } else if (!after.has(name)) {
                note(name, "the definition is gone", Effect.DIFFERENT);
            } else {
                schemas(name, before.path(name), after.path(name));
            }
        }
    }

    private void schemas(String where, JsonNode was, JsonNode now) {
        if (!was.path("type").equals(now.path("type")) || !was.isObject() || !now.isObject()) {
            if (was.has("type") && now.has("type")) {
                changed(where, "the type", was.path("type"), now.path("type"), Effect.DIFFERENT);
            } else if (!was.equals(now)) {
                changed(where, "it", was, now, Effect.DIFFERENT);
            }
            return;
        }
        properties(where, was, now);
        for (String key : keys(was, now)) {
            if (!key.equals("properties")
                    && !key.equals("required")
                    && !was.path(key).equals(now.path(key))) {
                part(where, key, was, now);
            }
        }
    }

    private void part(String where, String key, JsonNode was, JsonNode now) {
        JsonNode before = was.path(key);
        JsonNode after = now.path(key);
        switch (key) {
            case "record", "schema" -> schemas(where, before, after);
            case "items" -> schemas(where + "[]", before, after);
            case "input", "output", "message" -> schemas(where + "." + key, before, after);
            case "parameters" ->
                schemas(where + "." + key, was.has(key) ? before : NO_PARAMETERS, now.has(key) ? after : NO_PARAMETERS);
            case "maximum", "maxLength", "maxGraphemes", "maxSize" ->
                bound(
                        where,
                        key,
                        before,
                        after,
                        Long.compare(after.asLong(Long.MAX_VALUE), before.asLong(Long.MAX_VALUE)));
            case "minimum" ->
                bound(
                        where,
                        key,
                        before,
                        after,
                        Long.compare(before.asLong(Long.MIN_VALUE), after.asLong(Long.MIN_VALUE)));
            case "minLength", "minGraphemes" ->
                bound(where, key, before, after, Long.compare(before.asLong(), after.asLong()));
            case "closed" -> bound(where, key, before, after, Boolean.compare(before.asBoolean(), after.asBoolean()));
            case "format", "const" -> changed(where, key, before, after, restriction(after));
            case "enum", "accept" -> {
                if (was.has(key) && now.has(key)) {
                    members(where, key, texts(before), texts(after), Effect.LOOSER, Effect.TIGHTER);
                } else {
                    changed(where, key, before, after, restriction(after));
                }
            }
            case "nullable" -> members(where, key, texts(before), texts(after), Effect.LOOSER, Effect.TIGHTER);
            case "knownValues" ->
                members(where, key, texts(before), texts(after), Effect.COMPATIBLE, Effect.COMPATIBLE);
            case "errors" -> members(where, key, names(before), names(after), Effect.COMPATIBLE, Effect.COMPATIBLE);
            case "permissions" ->
                members(where, key, grants(before), grants(after), Effect.COMPATIBLE, Effect.DIFFERENT);
            case "refs" -> {
                boolean wasClosed = was.path("closed").asBoolean();
                members(
                        where,
                        wasClosed ? "the closed union" : "the union",
                        targets(before),
                        targets(after),
                        wasClosed ? Effect.LOOSER : Effect.COMPATIBLE,
                        wasClosed ? Effect.TIGHTER : Effect.DIFFERENT);
            }
            case "ref" -> {
                if (!target(before).equals(target(after))) {
                    changed(where, key, before, after, Effect.DIFFERENT);
                }
            }
            default -> {
                if (PROSE.contains(key)) {
                    note(where, "its " + key + " has changed", Effect.COMPATIBLE);
                } else {
                    changed(where, key, before, after, Effect.DIFFERENT);
                }
            }
        }
    }

    private void properties(String where, JsonNode was, JsonNode now) {
        JsonNode before = was.path("properties");
        JsonNode after = now.path("properties");
        Set<String> wasRequired = texts(was.path("required"));
        Set<String> isRequired = texts(now.path("required"));
        Set<String> names = keys(before, after);
        names.addAll(wasRequired);
        names.addAll(isRequired);
        for (String name : names) {
            String path = where + "." + name;
            boolean becameRequired = isRequired.contains(name) && !wasRequired.contains(name);
            if (!before.has(name) && after.has(name)) {
                note(
                        path,
                        becameRequired ? "a new required field" : "a new optional field",
                        becameRequired ? Effect.TIGHTER : Effect.COMPATIBLE);
            } else if (before.has(name) && !after.has(name)) {
                note(path, "the field is gone", wasRequired.contains(name) ? Effect.LOOSER : Effect.DIFFERENT);
            } else {
                if (becameRequired) {
                    note(path, "it is now required", Effect.TIGHTER);
                } else if (wasRequired.contains(name) && !isRequired.contains(name)) {
                    note(path, "it is no longer required", Effect.LOOSER);
                }
                schemas(path, before.path(name), after.path(name));
            }
        }
    }

    /** {@code widening} is positive if more is allowed now, and zero if only the spelling differs. */
    private void bound(String where, String key, JsonNode was, JsonNode now, int widening) {
        if (widening != 0) {
            changed(where, key, was, now, widening > 0 ? Effect.LOOSER : Effect.TIGHTER);
        }
    }

    private static Effect restriction(JsonNode now) {
        return now.isMissingNode() ? Effect.LOOSER : Effect.TIGHTER;
    }

    private void members(String where, String list, Set<String> was, Set<String> now, Effect gain, Effect loss) {
        now.stream().filter(item -> !was.contains(item)).forEach(item -> note(where, list + " gains " + item, gain));
        was.stream().filter(item -> !now.contains(item)).forEach(item -> note(where, list + " loses " + item, loss));
    }

    private void changed(String where, String key, JsonNode was, JsonNode now, Effect effect) {
        note(where, key + " was " + shown(was) + " and is now " + shown(now), effect);
    }

    private void note(String where, String what, Effect effect) {
        found.add(new Difference(where, what, effect));
    }

    private static String shown(JsonNode value) {
        return value.isMissingNode() ? "not set" : Quoting.oneLine(text(value), 120);
    }

    private static String text(JsonNode value) {
        return value.isTextual() ? value.textValue() : value.toString();
    }

    private static Set<String> keys(JsonNode was, JsonNode now) {
        return sorted(Stream.concat(was.propertyStream(), now.propertyStream()).map(Map.Entry::getKey));
    }

    private static Set<String> texts(JsonNode list) {
        return sorted(list.valueStream().map(LexiconDiff::text));
    }

    private static Set<String> names(JsonNode errors) {
        return sorted(errors.valueStream().map(error -> error.path("name").asText()));
    }

    /** One for each collection or method, so that a longer list is a gain and no loss. */
    private static Set<String> grants(JsonNode permissions) {
        return sorted(permissions.valueStream().flatMap(permission -> {
            List<String> grants = List.of(permission.path("resource").asText());
            for (String key : keys(permission, permission)) {
                if (!key.equals("type") && !key.equals("resource") && !PROSE.contains(key)) {
                    JsonNode value = permission.path(key);
                    String terms = key + "=" + (value.isArray() ? String.join(",", texts(value)) : text(value));
                    List<String> choices = value.isArray() && (key.equals("collection") || key.equals("lxm"))
                            ? List.copyOf(texts(value))
                            : List.of(terms);
                    grants = grants.stream()
                            .flatMap(grant -> choices.stream().map(choice -> grant + " " + choice))
                            .limit(10_000)
                            .toList();
                }
            }
            return grants.stream();
        }));
    }

    private Set<String> targets(JsonNode references) {
        return sorted(references.valueStream().map(this::target));
    }

    private String target(JsonNode reference) {
        String text = reference.asText();
        return (text.startsWith("#") ? id + text : text).replaceFirst("#main$", "");
    }

    private static Set<String> sorted(Stream<String> items) {
        return items.collect(Collectors.toCollection(TreeSet::new));
    }
}

package dev.weir.lexicons.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.data.Violation;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the definitions of one file. A flaw is noted and worked around, because published lexicons have them. */
final class SchemaParser {
    private static final Set<String> PRIMARY = Set.of("record", "query", "procedure", "subscription", "permission-set");
    private static final Set<String> NEVER_NAMED = Set.of("ref", "union", "unknown", "params", "permission");
    private static final Schema.ObjectType NO_PROPERTIES = new Schema.ObjectType(Map.of(), List.of(), Set.of());

    private final Nsid id;
    private final List<Violation> flaws = new ArrayList<>();
    private final Set<SchemaId> references = new LinkedHashSet<>();

    /** A piece of JSON, and where in the file it is. */
    private record At(JsonNode json, String path) {
        At get(String key) {
            return new At(json.path(key), path + '.' + Quoting.oneLine(key, 80));
        }

        boolean isAbsent() {
            return json.isMissingNode() || json.isNull();
        }

        String type() {
            return json.path("type").asText();
        }
    }

    SchemaParser(Nsid id) {
        this.id = id;
    }

    Lexicon parseFile(JsonNode file) {
        At defs = new At(file.path("defs"), "defs");
        Map<String, Schema> definitions = new LinkedHashMap<>();
        defs.json().forEachEntry((name, json) -> definitions.put(name, definition(name, defs.get(name))));
        return new Lexicon(id, definitions, references, flaws, file);
    }

    private Schema definition(String name, At at) {
        if (PRIMARY.contains(at.type()) && !name.equals(SchemaId.MAIN)) {
            return anything(at, "a " + at.type() + " may only be called main");
        }
        if (NEVER_NAMED.contains(at.type())) {
            flaw(at, "a definition may not be of type " + at.type());
            return at.type().equals("union") ? union(at) : Schema.Plain.ANYTHING;
        }
        return switch (at.type()) {
            case "record" -> record(at);
            case "query", "procedure", "subscription" -> method(at);
            case "permission-set" -> permissionSet(at);
            case "token" -> new Schema.TokenType(new SchemaId(id, name));
            default -> field(at);
        };
    }

    private Schema field(At at) {
        return switch (at.type()) {
            case "boolean" ->
                new Schema.BooleanType(allowed(at, Value.Bool.class), value(at.get("default"), Value.Bool.class));
            case "integer" ->
                new Schema.IntegerType(
                        range(at, "minimum", "maximum"),
                        allowed(at, Value.Int.class),
                        value(at.get("default"), Value.Int.class));
            case "string" ->
                new Schema.StringType(
                        format(at.get("format")),
                        range(at, "minLength", "maxLength"),
                        range(at, "minGraphemes", "maxGraphemes"),
                        allowed(at, Value.Text.class),
                        strings(at.get("knownValues")),
                        value(at.get("default"), Value.Text.class));
            case "bytes" -> new Schema.BytesType(range(at, "minLength", "maxLength"));
            case "cid-link" -> Schema.Plain.LINK;
            case "blob" -> new Schema.BlobType(strings(at.get("accept")), bound(at.get("maxSize"), Long.MAX_VALUE));
            case "array" -> new Schema.ArrayType(field(at.get("items")), range(at, "minLength", "maxLength"));
            case "object" -> object(at);
            case "ref" ->
                reference(at.get("ref"), at.json().path("ref").asText())
                        .<Schema>map(Schema.RefType::new)
                        .orElse(Schema.Plain.ANYTHING);
            case "union" -> union(at);
            case "unknown" -> Schema.Plain.UNKNOWN;
            case "" -> anything(at, "it has no type");
            default -> anything(at, "the type " + Quoting.quote(at.type()) + " is not known here");
        };
    }

    private Schema record(At at) {
        String key = at.json().path("key").asText();
        if (!key.matches("tid|nsid|any|literal:.+")) {
            flaw(at.get("key"), "expected tid, nsid, any or literal:VALUE");
            key = "any";
        }
        if (!at.get("record").type().equals("object")) {
            flaw(at.get("record"), "expected the type object");
        }
        return new Schema.RecordType(id, key, object(at.get("record")));
    }

    private Schema.ObjectType object(At at) {
        At listed = at.get("properties");
        if (!listed.isAbsent() && !listed.json().isObject()) {
            flaw(listed, "expected an object");
        }
        Map<String, Schema> properties = new LinkedHashMap<>();
        listed.json().forEachEntry((name, json) -> properties.put(name, field(listed.get(name))));
        return new Schema.ObjectType(properties, strings(at.get("required")), Set.copyOf(strings(at.get("nullable"))));
    }

    private Schema union(At at) {
        Map<String, SchemaId> members = new LinkedHashMap<>();
        for (String text : strings(at.get("refs"))) {
            reference(at.get("refs"), text).ifPresent(member -> members.put(member.toString(), member));
        }
        boolean closed = at.json().path("closed").asBoolean();
        if (closed && members.isEmpty()) {
            flaw(at, "a closed union needs a member");
        }
        return new Schema.UnionType(members, closed);
    }

    private Schema method(At at) {
        At parameters = at.get("parameters");
        if (!parameters.isAbsent() && !parameters.type().equals("params")) {
            flaw(parameters, "expected the type params");
        }
        return new Schema.MethodType(
                at.type(),
                parameters.isAbsent() ? NO_PROPERTIES : object(parameters),
                body(at.get("input")),
                body(at.get(at.type().equals("subscription") ? "message" : "output")),
                at.json()
                        .path("errors")
                        .valueStream()
                        .map(error -> error.path("name").asText())
                        .toList());
    }

    private @Nullable Schema body(At at) {
        return at.get("schema").isAbsent() ? null : field(at.get("schema"));
    }

    private Schema permissionSet(At at) {
        List<MapValue> permissions = new ArrayList<>();
        for (JsonNode entry : at.json().path("permissions")) {
            if (value(new At(entry, at.get("permissions").path()), MapValue.class) instanceof MapValue permission) {
                permissions.add(permission);
            }
        }
        return new Schema.PermissionSetType(permissions);
    }

    private Optional<SchemaId> reference(At at, String text) {
        Optional<SchemaId> target = SchemaId.tryParse(text, id);
        target.ifPresentOrElse(references::add, () -> flaw(at, Quoting.quote(text) + " is not a reference"));
        return target;
    }

    private @Nullable StringFormat format(At at) {
        Optional<StringFormat> format = StringFormat.named(at.json().asText());
        if (!at.isAbsent() && format.isEmpty()) {
            flaw(at, "the format " + Quoting.quote(at.json().asText()) + " is not known here, and is not checked");
        }
        return format.orElse(null);
    }

    private Range range(At at, String min, String max) {
        return new Range(bound(at.get(min), Range.ANY.min()), bound(at.get(max), Range.ANY.max()));
    }

    private long bound(At at, long otherwise) {
        return value(at, Value.Int.class) instanceof Value.Int number ? number.value() : otherwise;
    }

    private List<Value> allowed(At at, Class<? extends Value> type) {
        Value constant = value(at.get("const"), type);
        return constant != null ? List.of(constant) : values(at.get("enum"), type);
    }

    private List<String> strings(At at) {
        return values(at, Value.Text.class).stream()
                .map(text -> ((Value.Text) text).value())
                .toList();
    }

    private List<Value> values(At at, Class<? extends Value> type) {
        if (!(value(at, Value.Array.class) instanceof Value.Array array)) {
            return List.of();
        }
        if (!array.items().stream().allMatch(type::isInstance)) {
            flaw(at, "an item is of the wrong type, and is ignored");
        }
        return array.items().stream().filter(type::isInstance).toList();
    }

    private @Nullable Value value(At at, Class<? extends Value> type) {
        if (at.isAbsent()) {
            return null;
        }
        try {
            Value value = DataJson.read(at.json());
            if (type.isInstance(value)) {
                return value;
            }
            flaw(at, "it must not be " + value.typeName() + ", and is ignored");
        } catch (DataException e) {
            flaw(at, e.getMessage());
        }
        return null;
    }

    private Schema anything(At at, String problem) {
        flaw(at, problem + ", so any value is accepted");
        return Schema.Plain.ANYTHING;
    }

    private void flaw(At at, String problem) {
        flaws.add(new Violation(at.path(), problem, "", at.path()));
    }
}

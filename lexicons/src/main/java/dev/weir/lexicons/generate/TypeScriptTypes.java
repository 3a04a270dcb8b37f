package dev.weir.lexicons.generate;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Spells schemas as TypeScript types of their JSON form. Whatever a lexicon wrote stays in a string or a comment. */
final class TypeScriptTypes {
    private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_$][A-Za-z0-9_$]*");
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\x{200B}-\\x{206F}]");
    private static final int LONGEST_UNION = 90;

    private final Api api;
    private final TypeNames names;

    TypeScriptTypes(Api api, TypeNames names) {
        this.api = api;
        this.names = names;
    }

    /** A record always has its {@code $type}. Another object needs one only in a union. */
    String definition(SchemaId id, Described type) {
        if (!type.isObject()) {
            return of(type);
        }
        String optional = type.schema() instanceof Schema.RecordType ? "" : "?";
        return object("$type" + optional + ": " + literal(id.toString()) + ";\n", type, "");
    }

    /** A parameter that is undefined is not sent, so a caller may pass a cursor that it does not have yet. */
    String parameters(Described type) {
        return object("", type, " | undefined");
    }

    String of(Described type) {
        return either(choices(type));
    }

    static String either(List<String> choices) {
        String line = choices.isEmpty() ? "never" : String.join(" | ", choices);
        return line.length() <= LONGEST_UNION || choices.size() == 1 || line.contains("\n")
                ? line
                : choices.stream().map(choice -> "\n  | " + choice).collect(joining());
    }

    private List<String> choices(Described type) {
        Schema schema = type.schema();
        if (!type.allowed().isEmpty()) {
            return type.allowed().stream()
                    .map(TypeScriptTypes::literal)
                    .distinct()
                    .toList();
        } else if (schema instanceof Schema.StringType string
                && !string.knownValues().isEmpty()) {
            return Stream.concat(string.knownValues().stream().map(TypeScriptTypes::literal), Stream.of("OtherString"))
                    .distinct()
                    .toList();
        } else if (schema instanceof Schema.UnionType union) {
            return members(union);
        }
        return List.of(single(type));
    }

    private String single(Described type) {
        Schema schema = type.schema();
        if (type.isObject()) {
            return object("", type, "");
        } else if (schema instanceof Schema.ArrayType) {
            List<String> items = choices(type.items());
            String item = either(items);
            return items.size() <= 1 ? item + "[]" : "(" + item + (item.startsWith("\n") ? "\n" : "") + ")[]";
        } else if (schema instanceof Schema.RefType ref) {
            return api.data(ref.target()).isPresent() ? names.of(ref.target()) : "unknown";
        } else if (schema instanceof Schema.StringType) {
            return "string";
        } else if (schema instanceof Schema.IntegerType) {
            return "number";
        } else if (schema instanceof Schema.BooleanType) {
            return "boolean";
        } else if (schema instanceof Schema.BytesType) {
            return "LexBytes";
        } else if (schema instanceof Schema.BlobType) {
            return "LexBlob";
        } else if (schema == Schema.Plain.LINK) {
            return "LexLink";
        }
        return schema == Schema.Plain.UNKNOWN ? "LexMap" : "unknown";
    }

    private List<String> members(Schema.UnionType union) {
        List<String> members = new ArrayList<>();
        union.members()
                .forEach((type, id) -> members.add(
                        "Typed<" + (api.isObject(id) ? names.of(id) : "LexMap") + ", " + literal(type) + ">"));
        if (!union.closed()) {
            members.add("OtherMember");
        }
        return members;
    }

    private String object(String head, Described type, String ifOptional) {
        StringBuilder body = new StringBuilder(head);
        for (Described.Property property : type.properties()) {
            List<String> choices = new ArrayList<>(choices(property.type()));
            if (property.isNullable()) {
                choices.add("null");
            }
            body.append(comment(property.type().notes()))
                    .append(IDENTIFIER.matcher(property.name()).matches() ? property.name() : literal(property.name()))
                    .append(property.isRequired() ? ":" : "?:")
                    .append(spaced(either(choices)))
                    .append(property.isRequired() ? "" : ifOptional)
                    .append(";\n");
        }
        return body.isEmpty() ? "LexMap" : block(body.toString());
    }

    /** A type, to follow a colon or an equals sign. */
    static String spaced(String type) {
        return type.startsWith("\n") ? type : ' ' + type;
    }

    static String block(String body) {
        return "{\n" + body.indent(2) + "}";
    }

    private static String literal(Value value) {
        return INVISIBLE
                .matcher(DataJson.toText(value))
                .replaceAll(match -> Matcher.quoteReplacement(String.format(
                        Locale.ROOT, "\\u%04x", (int) match.group().charAt(0))));
    }

    static String literal(String text) {
        return literal(new Value.Text(text));
    }

    /** No line can end the comment, or be read as a tag or as an order to the compiler. */
    static String comment(List<String> lines) {
        List<String> escaped = lines.stream()
                .map(line -> line.replace("*/", "*\\/").replaceAll("(?<![A-Za-z0-9])@", "\\\\@"))
                .toList();
        return switch (escaped.size()) {
            case 0 -> "";
            case 1 -> "/** " + escaped.get(0) + " */\n";
            default ->
                escaped.stream().map(line -> (" * " + line).stripTrailing()).collect(joining("\n", "/**\n", "\n */\n"));
        };
    }
}

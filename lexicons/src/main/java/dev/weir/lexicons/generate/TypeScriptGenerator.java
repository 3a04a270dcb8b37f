package dev.weir.lexicons.generate;

import static dev.weir.lexicons.generate.TypeScriptTypes.block;
import static dev.weir.lexicons.generate.TypeScriptTypes.comment;
import static dev.weir.lexicons.generate.TypeScriptTypes.either;
import static dev.weir.lexicons.generate.TypeScriptTypes.literal;
import static dev.weir.lexicons.generate.TypeScriptTypes.spaced;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Types and a client, in one file. With no imports and no syntax that needs more than erasing, it works under every
 * module setting, and in runtimes that strip types.
 */
public final class TypeScriptGenerator {
    private static final String RUNTIME = Templates.read("runtime.ts");
    private static final String AUTH = Templates.read("auth.ts");
    private static final String LIVE = Templates.read("live.ts");

    /** A type of the same name would hide one that the runtime uses. */
    private static final List<String> RESERVED = Pattern.compile("\\b[A-Z]\\w+")
            .matcher((RUNTIME + AUTH + LIVE).replaceAll("(?s)/\\*.*?\\*/|//[^\n]*|\"[^\"\n]*\"|`[^`\n]*`", ""))
            .results()
            .map(MatchResult::group)
            .toList();

    private final Api api;
    private final TypeNames names;
    private final TypeScriptTypes types;

    /** Awaiting an object would call its {@code then}. */
    private final Identifiers functions = new Identifiers(List.of("then"));

    private final StringBuilder declarations = new StringBuilder();
    private final StringBuilder objects = new StringBuilder();
    private final StringBuilder client = new StringBuilder();
    private final StringBuilder subscriptions = new StringBuilder();
    /** The functions that write each of a service's tables. */
    private final Map<String, StringBuilder> tables = new TreeMap<>();

    private final Set<String> errors = new TreeSet<>();

    private TypeScriptGenerator(Api api) {
        this.api = api;
        names = new TypeNames(api, RESERVED);
        types = new TypeScriptTypes(api, names);
    }

    /** The text of each file, by its path. */
    public static Map<String, String> generate(Api api) {
        return Map.of("index.ts", new TypeScriptGenerator(api).write());
    }

    private String write() {
        api.definitions().forEach((id, definition) -> {
            if (definition.schema() instanceof Schema.MethodType) {
                method(id, definition);
                return;
            }
            declare(names.of(id), definition, types.definition(id, definition));
            if (definition.isObject()) {
                objects.append(literal(id.toString()) + ": " + names.of(id) + ";\n");
            }
        });
        String extras = api.namespace().isEmpty() ? "" : addGroups();
        return "// " + Templates.NOTICE + "\n/* eslint-disable */\n/// <reference lib=\"es2020\" />\n\n"
                + declarations
                + "/** Each record and object by its `$type`. */\nexport type Types = " + block(objects.toString())
                + ";\n\n/** The errors that the lexicons name. */\nexport type LexiconErrorName ="
                + spaced(either(errors.stream().map(TypeScriptTypes::literal).toList()))
                + ";\n\nfunction methods(via: Transport) "
                + block("return " + block(client.toString()) + ";")
                + "\n\n"
                + RUNTIME
                + extras;
    }

    /** After the queries, which so keep their names. Returns the code that the groups need. */
    private String addGroups() {
        client.append(comment(List.of("Signs the viewer in and out.")) + functions.claim("auth") + ": auth(via, "
                + literal(api.namespace()) + "),\n");
        if (!subscriptions.isEmpty()) {
            addGroup("subscribe", "Each gives its query's answer, and then every newer one.", subscriptions);
        }
        tables.forEach((table, members) ->
                addGroup(Identifiers.camel(table), "Writes as the viewer who is signed in.", members));
        return '\n' + AUTH + (subscriptions.isEmpty() ? "" : '\n' + LIVE);
    }

    private void addGroup(String name, String note, StringBuilder members) {
        client.append(comment(List.of(note)) + functions.claim(name) + ": " + block(members.toString()) + ",\n");
    }

    private String declare(String name, Described described, String type) {
        declarations.append(comment(described.notes()) + "export type " + name + " =" + spaced(type) + ";\n\n");
        return name;
    }

    private void method(SchemaId id, Described method) {
        boolean isOwn = api.isOwn(id.lexicon());
        List<String> arguments = new ArrayList<>();
        List<String> request = new ArrayList<>(List.of("nsid: " + literal(id.toString())));
        if (method.isProcedure()) {
            request.add(isOwn ? "post: true, signedIn: true" : "post: true");
            method.input().ifPresent(input -> {
                boolean isJson = isOwn ? input.type() != null : input.isJson(); // an upload is a file, even of JSON
                String type = isJson ? json(id, "Input", input) : "RawInput";
                arguments.add("input: " + (isOwn && isJson ? "Draft<" + type + ">" : type));
                request.add(isJson ? "json: input" : "raw: input");
            });
        }
        Described parameters = method.parameters();
        if (!parameters.properties().isEmpty()) {
            boolean isRequired = parameters.properties().stream().anyMatch(Described.Property::isRequired);
            arguments.add((isRequired ? "params: " : "params?: ")
                    + declare(names.claim(id, "Params"), parameters, types.parameters(parameters)));
            request.add("params");
        }
        Described.Body output = method.output().orElse(null);
        String answer = "void";
        if (output != null) {
            answer = output.isJson() ? json(id, method.isSubscription() ? "Message" : "Output", output) : "Response";
            request.add(output.isJson() ? "answer: \"json\"" : "answer: \"raw\"");
        }
        if (method.isSubscription()) {
            return;
        }
        errors.addAll(method.method().errors());
        String call = "{ " + String.join(", ", request) + " }, options)";
        String table = tableOf(id.lexicon());
        String name = table.isEmpty() ? functionName(id.lexicon()) : lastPart(id.lexicon());
        (table.isEmpty() ? client : tables.computeIfAbsent(table, unused -> new StringBuilder()))
                .append(comment(notes(method))
                        + function(name, arguments, "CallOptions", "via.send<" + answer + ">(" + call));
        if (isOwn && !method.isProcedure()) {
            String orNull = method.method().errors().contains("NotFound") ? " | null" : "";
            subscriptions.append(
                    function(name, arguments, "SubscribeOptions", "follow<" + answer + orNull + ">(via, " + call));
        }
    }

    private static String function(String name, List<String> arguments, String options, String body) {
        return name + ": ("
                + arguments.stream().map(argument -> argument + ", ").collect(Collectors.joining()) + "options?: "
                + options + ") =>\n  " + body + ",\n";
    }

    /** Empty unless the method is a service's {@code NAMESPACE.TABLE.VERB}. */
    private String tableOf(Nsid method) {
        return api.isOwn(method) ? api.shortName(method).replaceFirst("\\.?[^.]*$", "") : "";
    }

    private String json(SchemaId method, String part, Described.Body body) {
        Described type = body.type() == null ? Described.ANYTHING : body.type();
        return declare(names.claim(method, part), type, types.of(type));
    }

    private static List<String> notes(Described method) {
        List<String> lines = new ArrayList<>(method.notes());
        if (!method.method().errors().isEmpty()) {
            lines.add(Described.printable(
                    "Errors: " + String.join(", ", method.method().errors()) + "."));
        }
        return lines;
    }

    /** The last part of the NSID, or all of it where two methods end alike. */
    private String functionName(Nsid method) {
        boolean isAlone = api.methods().stream()
                .filter(other -> tableOf(other).isEmpty())
                .allMatch(other -> other.equals(method) || !lastPart(other).equals(lastPart(method)));
        return functions.claim(isAlone ? lastPart(method) : Identifiers.camel(method.value()));
    }

    private static String lastPart(Nsid method) {
        return method.value().substring(method.value().lastIndexOf('.') + 1);
    }
}

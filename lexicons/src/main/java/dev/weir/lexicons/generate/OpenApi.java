package dev.weir.lexicons.generate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.SchemaId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** An OpenAPI 3.1 document of the methods of some services, which one Weir serves. */
public final class OpenApi {
    /** The error of a query that has no answer without a viewer. */
    public static final String AUTHENTICATION_REQUIRED = "AuthenticationRequired";

    /** The errors of lexicons whose status is not 400. */
    private static final Map<String, Integer> STATUSES = Map.of(
            AUTHENTICATION_REQUIRED,
            401,
            "SessionExpired",
            401,
            "ScopeMissingError",
            403,
            "WriteNotAllowed",
            403,
            "ForbiddenOrigin",
            403,
            "RecordExists",
            409,
            "PayloadTooLarge",
            413,
            "InvalidMimeType",
            415,
            "UpstreamFailure",
            502,
            "UpstreamTimeout",
            504);

    private static final int VERSION_LENGTH = 12;

    private final ObjectNode document = JsonNodeFactory.instance.objectNode();
    private final ObjectNode components = document.objectNode();

    private OpenApi() {}

    /**
     * Describes services. The document's version is a hash of the rest of it.
     *
     * @param services by a name of letters, digits and underscores. It starts the names of that service's schemas,
     *     since two services may hold different versions of one lexicon
     */
    public static JsonNode document(Map<String, Api> services) {
        return new OpenApi().write(new TreeMap<>(services));
    }

    private JsonNode write(Map<String, Api> services) {
        document.put("openapi", "3.1.0")
                .putObject("info")
                .put("title", "Weir")
                .put("description", "The XRPC queries and procedures of the apps that this instance serves.");
        document.putArray("servers").addObject().put("url", "/");
        document.putArray("security");
        document.putArray("tags");
        ObjectNode paths = document.putObject("paths");
        services.forEach((name, api) -> {
            JsonSchemas schemas = new JsonSchemas(api, name + '.', components);
            document.withArrayProperty("tags")
                    .addObject()
                    .put("name", name)
                    .put("description", "The methods of " + api.namespace() + ".");
            for (Nsid method : api.methods()) {
                Described main = api.get(SchemaId.main(method));
                paths.putObject("/xrpc/" + method)
                        .set(
                                main.isProcedure() ? "post" : "get",
                                operation(name, method, api.shortName(method), main, schemas));
            }
        });
        document.putObject("components").set("schemas", components);
        document.withObjectProperty("info")
                .put("version", Sha256.hex(document.toString()).substring(0, VERSION_LENGTH));
        return document;
    }

    private ObjectNode operation(String service, Nsid id, String summary, Described method, JsonSchemas schemas) {
        ObjectNode operation = document.objectNode()
                .put("operationId", id.value())
                .put("summary", summary)
                .put("description", method.description());
        operation.putArray("tags").add(service);
        for (Described.Property parameter : method.parameters().properties()) {
            ObjectNode schema = schemas.of(parameter.type());
            schema.remove("description");
            operation
                    .withArrayProperty("parameters")
                    .addObject()
                    .put("name", parameter.name())
                    .put("in", "query")
                    .put("description", parameter.type().description())
                    .put("required", parameter.isRequired())
                    .set("schema", schema);
        }
        method.input().ifPresent(input -> {
            ObjectNode content = operation
                    .putObject("requestBody")
                    .put("required", true)
                    .putObject("content")
                    .putObject(input.encoding());
            if (input.type() != null) {
                content.set("schema", schemas.of(input.type()));
            }
        });
        ObjectNode responses = operation.putObject("responses");
        ObjectNode answer = responses.putObject("200").put("description", "The answer.");
        method.output().map(Described.Body::type).ifPresent(type -> setContent(answer, schemas.of(type)));
        addErrors(responses, method);
        return operation;
    }

    private static void addErrors(ObjectNode responses, Described method) {
        Map<Integer, Map<String, String>> errors = new TreeMap<>();
        errors.computeIfAbsent(400, status -> new LinkedHashMap<>())
                .put("InvalidRequest", (method.isProcedure() ? "The body" : "A parameter") + " is missing or wrong.");
        for (JsonNode error : method.source().path("errors")) {
            String name = error.path("name").asText();
            errors.computeIfAbsent(STATUSES.getOrDefault(name, 400), status -> new LinkedHashMap<>())
                    .put(name, error.path("description").asText());
        }
        errors.forEach((status, meanings) -> addError(
                responses,
                status.toString(),
                meanings.entrySet().stream()
                        .map(error -> error.getKey() + ": " + error.getValue())
                        .collect(Collectors.joining(" ")),
                // A procedure also passes on what a PDS refuses, by any name.
                method.isProcedure() ? List.of() : List.copyOf(meanings.keySet())));
        addError(
                responses,
                "503",
                "The database did not answer, or too many requests are waiting. Try again after Retry-After.",
                List.of("ServiceUnavailable"));
        addError(responses, "default", "Any other failure.", List.of());
    }

    private static void addError(ObjectNode responses, String status, String meaning, List<String> names) {
        ObjectNode schema = JsonSchemas.ofStrings("error", "message");
        names.forEach(name -> schema.withArray("/properties/error/enum").add(name));
        setContent(responses.putObject(status).put("description", meaning), schema);
    }

    private static void setContent(ObjectNode response, ObjectNode schema) {
        response.putObject("content").putObject("application/json").set("schema", schema);
    }
}

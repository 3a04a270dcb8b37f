package dev.weir.lexicons.generate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.schema.SchemaId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An OpenAPI 3.1 document of the queries of some services, which one Weir serves. */
public final class OpenApi {
    /** The error of a query that has no answer without a viewer. Of a lexicon's errors, it alone is not a 400. */
    public static final String AUTHENTICATION_REQUIRED = "AuthenticationRequired";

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
                .put("description", "The XRPC queries of the apps that this instance serves.");
        document.putArray("servers").addObject().put("url", "/");
        document.putArray("security");
        document.putArray("tags");
        ObjectNode paths = document.putObject("paths");
        services.forEach((name, api) -> {
            JsonSchemas schemas = new JsonSchemas(api, name + '.', components);
            document.withArrayProperty("tags")
                    .addObject()
                    .put("name", name)
                    .put("description", "The queries of " + api.namespace() + ".");
            for (Nsid method : api.methods()) {
                paths.putObject("/xrpc/" + method)
                        .set("get", operation(name, method, api.get(SchemaId.main(method)), schemas));
            }
        });
        document.putObject("components").set("schemas", components);
        document.withObjectProperty("info")
                .put("version", Sha256.hex(document.toString()).substring(0, VERSION_LENGTH));
        return document;
    }

    private ObjectNode operation(String service, Nsid id, Described method, JsonSchemas schemas) {
        ObjectNode operation = document.objectNode()
                .put("operationId", id.value())
                .put("summary", id.value().substring(id.value().lastIndexOf('.') + 1))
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
        ObjectNode responses = operation.putObject("responses");
        ObjectNode answer = responses.putObject("200").put("description", "The answer.");
        method.output().map(Described.Body::type).ifPresent(type -> setContent(answer, schemas.of(type)));
        addErrors(responses, method);
        return operation;
    }

    private static void addErrors(ObjectNode responses, Described method) {
        List<String> names = new ArrayList<>(List.of("InvalidRequest"));
        List<String> meanings = new ArrayList<>(List.of("InvalidRequest: A parameter is missing or wrong."));
        String unauthenticated = null;
        for (JsonNode error : method.source().path("errors")) {
            String name = error.path("name").asText();
            String meaning = error.path("description").asText();
            if (name.equals(AUTHENTICATION_REQUIRED)) {
                unauthenticated = meaning;
            } else {
                names.add(name);
                meanings.add(name + ": " + meaning);
            }
        }
        addError(responses, "400", String.join(" ", meanings), names);
        if (unauthenticated != null) {
            addError(responses, "401", unauthenticated, List.of(AUTHENTICATION_REQUIRED));
        }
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

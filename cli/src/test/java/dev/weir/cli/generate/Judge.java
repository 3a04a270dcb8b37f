package dev.weir.cli.generate;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NodeProject;
import dev.weir.cli.harness.Outcome;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Has Bluesky's client judge answers by the exported lexicons, and Ajv by the OpenAPI document. See judge.ts. */
record Judge(NodeProject node) {
    static final String OK = "ok";
    static final Verdict PASSED = new Verdict(OK, OK, OK, OK);

    /** With an answer, that is judged. Without, the client calls the service. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Call(String nsid, Map<String, Object> params, JsonNode answer) {}

    /** Of the client as it is by default, without its strict processing, and without validation too; and of Ajv. */
    record Verdict(String strict, String lenient, String unvalidated, String openapi) {}

    static Judge of(NodeProject node, List<Object> apps) throws IOException {
        for (Object app : apps) {
            Outcome.of("lexicons", "export", app, "--out", node.folder().resolve("exported"))
                    .succeeded();
        }
        node.tool("lex", "build", "--lexicons", "exported", "--out", "lex", "--no-pretty", "--index-file");
        node.tool("tsc", "--noCheck", "--module", "nodenext", "--target", "es2022", "lex/index.ts");
        node.compile("judge.ts");
        return new Judge(node);
    }

    List<Verdict> judge(URI service, List<Call> calls) throws IOException {
        Path asked = node.folder().resolve("calls.json");
        Path verdicts = node.folder().resolve("verdicts.json");
        Json.MAPPER.writeValue(asked.toFile(), calls);
        node.run("node", "judge.js", service, asked, verdicts);
        return List.of(Json.MAPPER.readValue(verdicts.toFile(), Verdict[].class));
    }
}

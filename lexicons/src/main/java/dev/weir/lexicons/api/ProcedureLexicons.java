package dev.weir.lexicons.api;

import static dev.weir.lexicons.api.LexiconJson.addError;
import static dev.weir.lexicons.api.LexiconJson.described;
import static dev.weir.lexicons.api.LexiconJson.empty;
import static dev.weir.lexicons.api.LexiconJson.ref;
import static dev.weir.lexicons.api.LexiconJson.string;
import static dev.weir.lexicons.api.LexiconJson.typed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.lexicons.api.LexiconJson.Properties;
import dev.weir.lexicons.generate.OpenApi;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.StringFormat;
import dev.weir.lexicons.writes.Writable;
import dev.weir.lexicons.writes.Writes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Says in lexicons what an app's writes take and give. */
record ProcedureLexicons(AppPlan plan, RecordSchemas records) {
    private static final String JSON = "application/json";

    /** The definitions of each procedure, by its NSID. */
    Map<String, ObjectNode> build() {
        Map<String, ObjectNode> files = new TreeMap<>();
        for (Writable table : plan.writes().tables()) {
            table.actions()
                    .forEach(action ->
                            files.put(plan.namespace() + '.' + table.procedure(action), write(table, action)));
        }
        if (!plan.writes().uploads().isEmpty()) {
            files.put(
                    plan.namespace() + '.' + Writes.UPLOAD,
                    upload(plan.writes().uploads().patterns()));
        }
        return files;
    }

    private ObjectNode write(Writable writable, Action action) {
        String verb = switch (action) {
            case CREATE -> "Creates";
            case UPDATE -> writable.allows(Action.CREATE) ? "Replaces or creates" : "Replaces";
            case DELETE -> "Deletes";
        };
        ObjectNode definitions =
                procedure(verb + " a record of " + writable.table().collection() + " in the viewer's repository.");
        ObjectNode main = definitions.withObjectProperty("main");
        main.putObject("input").put("encoding", JSON).set("schema", input(writable, action));
        main.putObject("output").put("encoding", JSON).set("schema", output(action));
        if (action != Action.DELETE) {
            addError(main, "InvalidRecord", "The record or its key breaks the rules of its table.");
        }
        if (action == Action.CREATE) {
            addError(main, "RecordExists", "The key is taken.");
        } else {
            addError(main, "InvalidSwap", "The record is not as swapRecord says.");
        }
        return definitions;
    }

    private ObjectNode input(Writable writable, Action action) {
        ObjectNode object = typed("object");
        Properties input = new Properties(object);
        if (action != Action.DELETE) {
            input.required("record", records.of(writable.table(), List.of()));
        }
        if (action == Action.CREATE) {
            return input.optional(
                            "rkey", described(string(StringFormat.RECORD_KEY), "By default the service picks one."))
                    .build();
        }
        String version = "The version that the record must have.";
        if (action == Action.UPDATE) {
            object.putArray("nullable").add("swapRecord");
            version += " Null says that it must not exist yet.";
        }
        return input.optional("uri", described(string(StringFormat.AT_URI), "Names the record."))
                .optional("rkey", described(string(StringFormat.RECORD_KEY), "Names the record, in place of uri."))
                .optional("swapRecord", described(string(StringFormat.CID), version))
                .build();
    }

    private static ObjectNode output(Action action) {
        Properties output = new Properties(typed("object")).required("uri", string(StringFormat.AT_URI));
        if (action != Action.DELETE) {
            output.required("cid", string(StringFormat.CID));
        }
        ObjectNode status =
                described(typed("string"), "Whether queries show the write yet. If not, they can wait for rev.");
        status.putArray("knownValues").add("indexed").add("pending");
        return output.optional("rev", described(string(StringFormat.TID), "Absent only if the PDS would not tell it."))
                .optional("commit", ref("com.atproto.repo.defs#commitMeta"))
                .required("status", status)
                .required("changed", described(typed("boolean"), "False if the repository was so already."))
                .build();
    }

    private static ObjectNode upload(List<String> patterns) {
        // Bluesky's generator puts a description into a comment as it is, which the pattern for any type would end.
        String types = patterns.contains(MediaTypes.ANY) ? "any type" : String.join(", ", patterns);
        ObjectNode definitions = procedure("Uploads a file for a record to name: " + types + ".");
        ObjectNode main = definitions.withObjectProperty("main");
        main.putObject("input").put("encoding", patterns.size() == 1 ? patterns.get(0) : MediaTypes.ANY);
        main.putObject("output")
                .put("encoding", JSON)
                .set(
                        "schema",
                        new Properties(typed("object"))
                                .required("blob", typed("blob"))
                                .build());
        addError(main, "InvalidMimeType", "No record that the viewer may write can hold a file of this type.");
        return definitions;
    }

    private static ObjectNode procedure(String description) {
        ObjectNode definitions = empty();
        ObjectNode main = described(definitions.putObject("main").put("type", "procedure"), description);
        addError(main, OpenApi.AUTHENTICATION_REQUIRED, "It needs the cookie of a sign-in.");
        addError(main, "SessionExpired", "The sign-in has ended.");
        addError(main, "ScopeMissingError", "The viewer has not granted the scope that the answer names.");
        addError(main, "WriteNotAllowed", "The app does not allow it, or the record is another account's.");
        addError(main, "ForbiddenOrigin", "The page that sent it may not act for a viewer.");
        addError(main, "PayloadTooLarge", "The body is over the limit of the app or of the PDS.");
        addError(main, "UpstreamFailure", "The viewer's PDS failed. The write may have been made.");
        addError(main, "UpstreamTimeout", "The viewer's PDS did not answer in time. The write may have been made.");
        return definitions;
    }
}

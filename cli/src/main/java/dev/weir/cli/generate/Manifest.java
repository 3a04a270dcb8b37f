package dev.weir.cli.generate;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.cli.options.CommandException;
import dev.weir.lexicons.generate.PrettyJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What has been generated into a folder. Its file does not end in {@code .json}, lest it be taken for a lexicon. */
record Manifest(int version, List<Entry> outputs) {
    static final String FILE = ".weir-generated";
    static final int VERSION = 1;

    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    /**
     * What some files were made for.
     *
     * @param kind a language, or lexicons
     * @param source the name of the app, or of the folder of lexicons
     * @param namespace empty if it has none
     */
    record Owner(String kind, String source, String namespace) {
        /** An app is still itself after a change of its name or of its namespace. */
        boolean succeeds(Owner earlier) {
            return kind.equals(earlier.kind)
                    && (source.equals(earlier.source) || (!namespace.isEmpty() && namespace.equals(earlier.namespace)));
        }
    }

    /** The hash of each file as it was written, by its path within the folder. */
    record Entry(Owner owner, Map<String, String> files) {}

    static Manifest read(Path folder) throws IOException {
        Path file = folder.resolve(FILE);
        if (!Files.exists(file)) {
            return new Manifest(VERSION, List.of());
        }
        try {
            JsonNode json = JSON.readTree(Files.readAllBytes(file));
            if (json.path("version").asInt() > VERSION) {
                throw new CommandException(file + " was written by a newer Weir. Use that, or another folder.");
            }
            if (json.path("outputs").valueStream().allMatch(JsonNode::isObject) && json.isObject()) {
                return JSON.treeToValue(json, Manifest.class);
            }
            throw damaged(file);
        } catch (JsonProcessingException e) {
            throw damaged(file);
        }
    }

    private static CommandException damaged(Path file) {
        return new CommandException(file + ", the list of generated files, is damaged. Restore it, or delete it and"
                + " run this again with --force.");
    }

    String text() {
        return PrettyJson.of(JSON.valueToTree(this));
    }
}

package dev.weir.cli.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NodeProject;
import dev.weir.cli.harness.Outcome;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Code from folders of lexicons: published ones, and ones that are written to break a generator. */
class GeneratedCodeTest {
    private static final Path AWKWARD = NodeProject.SOURCES.resolve("awkward");
    private static final String THING = "lexicons.TestOddThing";

    @TempDir(factory = NodeProject.Folders.class)
    Path folder;

    private Outcome generate(Path lexicons, String name, String language) {
        Outcome outcome =
                Outcome.of("lexicons", "generate", lexicons, "--out", folder.resolve(name), "--language", language);
        outcome.succeeded();
        return outcome;
    }

    private static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"'));
    }

    @Test
    void theTypeScriptCompilesAndItsClientSpeaksXrpc() throws IOException {
        NodeProject node = NodeProject.in(folder);
        generate(ReferenceData.path("data/lexicons"), "published", "typescript");
        assertThat(generate(AWKWARD, "awkward", "TS").err()).contains("warning: no lexicon defines no.such.lexicon");
        node.compile("published/index.ts", "call-awkward.ts");
        node.run("node", "call-awkward.js");
        node.tool("tsc", "--strict", "--noEmit", "published/index.ts"); // as for a browser
    }

    @Test
    void theJavaOfPublishedLexiconsCompiles() throws Exception {
        generate(ReferenceData.path("data/lexicons"), "published", "java");
        try (CompiledJava java = CompiledJava.of(folder)) {
            assertThat(java.type("lexicons.ComAtprotoRepoStrongRef").getRecordComponents())
                    .extracting(Object::toString)
                    .containsExactly("java.lang.String uri", "java.lang.String cid");
        }
    }

    @Test
    void javaRecordsGiveBackWhatTheyReadAndNameWhatDoesNotFit() throws Exception {
        generate(AWKWARD, "awkward", "java");
        ObjectNode thing = (ObjectNode) json("""
                {'$type': 'test.odd.thing', 'count': 9007199254740993, 'note': null, 'flag': true,
                 'bytes': {'$bytes': 'AP8'}, 'link': {'$link': 'c'}, 'anything': {'a': [null]}, 'missing': 5,
                 'blobs': [{'cid': 'c', 'mimeType': 'a/b'},
                           {'$type': 'blob', 'ref': {'$link': 'c'}, 'mimeType': 'a/b', 'size': 1}],
                 'members': [{'$type': 'test.odd.thing#tree', 'children': [{}]}, {'$type': 'not.listed.here', 'x': 1}],
                 'nested': {'grid': [[{'x': 1}], []]}, 'loop': [[[]]]}""");
        JsonNode lexicon = Json.parse(Files.readString(AWKWARD.resolve("test.odd.thing.json")));
        lexicon.at("/defs/names/properties")
                .forEachEntry((name, type) -> thing.withObjectProperty("names").put(name, "is " + name));
        thing.withObjectProperty("names").remove("$type");

        try (CompiledJava java = CompiledJava.of(folder)) {
            assertThat(CompiledJava.write(java.read(THING, thing))).isEqualTo(thing);
            assertThat(java.read(THING, thing)).isEqualTo(java.read(THING, thing));
            assertThat(java.type(THING).getField("KIND_TOKEN").get(null)).isEqualTo("test.odd.thing#token");
            assertThat(java.type(THING).getField("KIND_S").get(null))
                    .isEqualTo(lexicon.at("/defs/main/record/properties/kind/knownValues/4")
                            .asText());
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> java.read(THING, json("{}")))
                    .withMessage("/count is required");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> java.read(THING, json("{'count': 1, 'nested': {'grid': [[{'x': 1.5}]]}}")))
                    .withMessage("/nested/grid/0/0/x must be a 64-bit integer");
        }
    }

    @Test
    void sizesPastTheLimitsOfJavaAndOfFileNamesStillCompile() throws Exception {
        String id = ("a".repeat(60) + ".").repeat(4) + "thing";
        ObjectNode lexicon = (ObjectNode) json("{'lexicon': 1, 'id': '" + id + "'}");
        for (int size : new int[] {127, 128}) {
            ObjectNode object = lexicon.withObject("/defs/of" + size).put("type", "object");
            for (int i = 0; i < size; i++) {
                object.withObject("/properties/p" + i).put("type", "integer");
                object.withArrayProperty("required").add("p" + i);
            }
        }
        generate(Files.writeString(folder.resolve("large.json"), lexicon.toString()), "large", "java");
        CompiledJava.of(folder).close();
    }
}

package dev.weir.cli.generate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NodeProject;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.api.AppApi;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.sandbox.demo.Demo;
import dev.weir.sandbox.host.SandboxSettings;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every query of the bundled apps, and of one that has what they lack, as clients see it on the demo's network. */
class DemoClientsTest {
    static final Path SHELF = NodeProject.SOURCES.resolve("shelf");

    private static final List<Object> APPS = Stream.<Object>concat(Bundled.apps().keySet().stream(), Stream.of(SHELF))
            .toList();
    private static final int GUESSES_PER_QUERY = 20;

    /** A search costs much more, and finds the views that the lists have. */
    private static final int GUESSES_PER_SEARCH = 4;

    private static final TestWeir WEIR = new TestWeir();

    /** Each as its viewer gets it, and without an answer if that is an error. */
    private static final List<Judge.Call> ANSWERS = new ArrayList<>();

    private static Demo demo;
    private static Client client;

    @TempDir(factory = NodeProject.Folders.class)
    Path folder;

    @BeforeAll
    static void start(@TempDir Path data) throws IOException {
        List<AppFiles> apps = Stream.concat(Bundled.apps().values().stream(), Stream.of(AppFiles.read(SHELF)))
                .toList();
        demo = new Demo(data, apps.stream().map(AppCompiler::compile).toList(), SandboxSettings.USUAL);
        client = WEIR.start(TestWeir.settingsFor(demo.url()), apps.toArray(AppFiles[]::new));
        client.awaitCaughtUp(demo.network().lastSeq());

        Guesses guesses = new Guesses(client.records());
        try (Database database = WEIR.openForReading();
                LiveApps live = new LiveApps(database)) {
            Queries queries = new Queries(Snapshots.of(database), Clock.systemUTC(), client::api);
            Client.eventually().until(() -> live.snapshot().isPresent());
            for (LiveApp app : live.snapshot().orElseThrow().servable()) {
                new AppApi(app.plan())
                        .lexicons().stream()
                                .filter(lexicon -> lexicon.source()
                                        .at("/defs/main/type")
                                        .asText()
                                        .equals("query"))
                                .forEach(lexicon -> collect(queries, app, lexicon, guesses));
            }
        }
    }

    @AfterAll
    static void stop() throws IOException {
        WEIR.close();
        demo.close();
    }

    /** Keeps each answer, and in it each item, that has a shape which no earlier one had. */
    private static void collect(Queries queries, LiveApp app, Lexicon lexicon, Guesses guesses) {
        JsonNode main = lexicon.source().at("/defs/main");
        String nsid = lexicon.id().value();
        boolean needsViewer = main.findValuesAsText("name").contains("AuthenticationRequired");
        Set<String> seen = new HashSet<>();
        int enough = main.at("/parameters/properties").has("q") ? GUESSES_PER_SEARCH : GUESSES_PER_QUERY;
        int tried = 0;
        for (Guesses.Guess guess : guesses.of(main.path("parameters"), needsViewer)) {
            if (++tried > enough && seen.stream().anyMatch(DemoClientsTest::isContent)) {
                break;
            }
            Map<String, Object> params = new HashMap<>(guess.params());
            if (main.at("/parameters/properties").has("limit")) {
                params.put("limit", 100);
            }
            Map<String, List<String>> query = new HashMap<>();
            params.forEach((name, value) -> query.put(
                    name,
                    (value instanceof List<?> list ? list.stream() : Stream.of(value))
                            .map(Object::toString)
                            .toList()));
            JsonNode answer;
            try {
                Response response = queries.answer(
                        app,
                        app.plan().queries().get(nsid.substring(nsid.lastIndexOf('.') + 1)),
                        new Request("GET", "/xrpc/" + nsid, query, Map.of(), Bytes.wrap(new byte[0])),
                        guess.viewer());
                answer = Json.parse(
                        new String(((Response.Whole) response.body()).bytes().toArray(), StandardCharsets.UTF_8));
            } catch (HttpError e) {
                answer = null;
            }
            if (answer != null && answer.get("items") instanceof ArrayNode items) {
                Set<String> earlier = new HashSet<>(seen);
                items.removeIf(item ->
                        !earlier.addAll(shape(Json.MAPPER.createObjectNode().set("items", item))));
            }
            if (seen.addAll(shape(answer))) {
                ANSWERS.add(new Judge.Call(nsid, params, answer));
            }
        }
    }

    /** The path of every value, with the type of each view on the way. */
    private static Set<String> shape(JsonNode answer) {
        Set<String> paths = new TreeSet<>(Set.of(answer == null ? "error" : "answer"));
        if (answer != null) {
            walk(answer, "", paths::add);
        }
        return paths;
    }

    private static void walk(JsonNode node, String path, Consumer<String> found) {
        if (node.isArray()) {
            node.forEach(item -> walk(item, path, found));
        } else if (node.isObject()) {
            node.forEachEntry(
                    (key, value) -> walk(value, path + "(" + node.path("$type").asText() + ")" + key, found));
        } else {
            found.accept(path);
        }
    }

    private static boolean isContent(String path) {
        return path.startsWith("(");
    }

    private static Judge.Call damaged(String nsid, String pointer, Consumer<ObjectNode> damage) {
        Judge.Call call = ANSWERS.stream()
                .filter(any -> any.nsid().equals("dev.weir.music." + nsid)
                        && any.answer() != null
                        && any.answer().at(pointer).isObject())
                .findFirst()
                .orElseThrow();
        JsonNode answer = call.answer().deepCopy();
        damage.accept((ObjectNode) answer.at(pointer));
        return new Judge.Call(call.nsid(), call.params(), answer);
    }

    @Test
    void theAnswersFillEveryQueryAndTheRareFields() {
        Set<String> filled = new HashSet<>();
        Set<String> paths = new HashSet<>();
        for (Judge.Call call : ANSWERS) {
            paths.addAll(shape(call.answer()));
            if (shape(call.answer()).stream().anyMatch(DemoClientsTest::isContent)) {
                filled.add(call.nsid());
            }
        }
        assertThat(Json.parse(Client.ok(Client.get(client.api() + "/")))
                        .get("queries")
                        .valueStream()
                        .map(path -> path.asText().substring("/xrpc/".length()))
                        .filter(nsid -> !filled.contains(nsid)))
                .as("every stub is locked here, so only a list of open ones is empty")
                .containsExactly("dev.weir.stratos.getTimeline");
        for (String field : List.of("viewerLike", "viewerRecommend", "viewerSubscription", "myBooks", "avatar")) {
            assertThat(paths.stream().filter(path -> path.endsWith(")" + field)))
                    .as(field)
                    .isNotEmpty();
        }
    }

    @Test
    void everyAnswerPassesItsLexiconUnderBlueskysClientAndADamagedOneDoesNot() throws IOException {
        List<Judge.Call> good = new ArrayList<>();
        Set<Object> called = new HashSet<>();
        for (Judge.Call call : ANSWERS) {
            // The client itself calls each query once for content, once for none, and once for an error.
            if (called.add(List.of(
                    call.nsid(),
                    call.answer() == null,
                    shape(call.answer()).stream().anyMatch(DemoClientsTest::isContent)))) {
                good.add(new Judge.Call(call.nsid(), call.params(), null));
            }
            if (call.answer() != null) {
                good.add(call);
            }
        }
        List<Judge.Call> bad = List.of(
                damaged("getLatestTracks", "/items/0", view -> view.put("likeCount", 1.5)),
                damaged("getLatestTracks", "/items/0/record", record -> record.remove("title")),
                damaged("getTrack", "/author", author -> author.remove("did")),
                damaged("getActivity", "/items/0", view -> view.remove("$type")),
                damaged("getActivity", "/items/0", view -> view.remove("uri")),
                damaged("getTopTracks", "/groups/0", group -> group.put("key", "text")),
                damaged("countTracks", "", answer -> answer.remove("value")));

        List<Judge.Verdict> verdicts = Judge.of(NodeProject.in(folder), APPS)
                .judge(client.api(), Stream.concat(good.stream(), bad.stream()).toList());
        assertThat(verdicts).hasSize(good.size() + bad.size());
        for (int i = 0; i < good.size(); i++) {
            assertThat(verdicts.get(i))
                    .as(good.get(i).nsid() + good.get(i).params())
                    .isEqualTo(Judge.PASSED);
        }
        assertThat(verdicts.subList(good.size(), verdicts.size()))
                .flatExtracting(Judge.Verdict::strict, Judge.Verdict::lenient, Judge.Verdict::openapi)
                .doesNotContain(Judge.OK);
    }

    @Test
    void theGeneratedTypeScriptCallsTheDemo() throws IOException {
        NodeProject node = NodeProject.in(folder);
        for (Object app : APPS) {
            Path out = folder.resolve(Path.of(app.toString()).getFileName());
            Outcome.of("lexicons", "generate", app, "--out", out, "--language", "typescript")
                    .succeeded();
        }
        node.compile("call-demo.ts", "stratos/index.ts");
        node.run("node", "call-demo.js", client.api());
    }

    @Test
    void theGeneratedJavaReadsEveryAnswerAndKeepsItsFields() throws Exception {
        for (Object app : APPS) {
            Outcome.of("lexicons", "generate", app, "--out", folder, "--language", "java")
                    .succeeded();
        }
        try (CompiledJava java = CompiledJava.of(folder)) {
            for (Judge.Call call : ANSWERS) {
                if (call.answer() != null) {
                    JsonNode again = CompiledJava.write(java.read(javaType(java, call), call.answer()));
                    assertThat(withoutTypes(again))
                            .as(call.nsid())
                            .isEqualTo(withoutTypes(call.answer().deepCopy()));
                }
            }
        }
    }

    /** The answer of a query for one view is that view. */
    private static String javaType(CompiledJava java, Judge.Call call) {
        int dot = call.nsid().lastIndexOf('.') + 1;
        String namespace = call.nsid().substring(0, dot);
        String output = namespace + capitalize(call.nsid().substring(dot)) + "Output";
        return java.loader().getResource(output.replace('.', '/') + ".class") != null
                ? output
                : namespace + capitalize(call.answer().get("$type").asText().replaceFirst(".*#", "")) + "View";
    }

    private static String capitalize(String name) {
        return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    /** A record writes {@code $type} only where a lexicon needs it. */
    private static JsonNode withoutTypes(JsonNode node) {
        if (node instanceof ObjectNode object) {
            object.remove("$type");
        }
        node.forEach(DemoClientsTest::withoutTypes);
        return node;
    }

    @Test
    void theOpenApiDocumentIsLinkedAndHasEveryQueryWithItsParametersAndErrors() {
        JsonNode index = Json.parse(Client.ok(Client.get(client.api() + "/")));
        JsonNode paths = Json.parse(
                        Client.ok(Client.get(client.api() + index.get("openapi").asText())))
                .get("paths");
        assertThat(paths.propertyStream().map(Map.Entry::getKey))
                .containsExactlyInAnyOrderElementsOf(Stream.of("queries", "procedures")
                        .flatMap(kind -> index.get(kind).valueStream())
                        .map(JsonNode::asText)
                        .toList());
        assertThat(
                        paths.at(
                                "/~1xrpc~1dev.weir.music.likes.create/post/requestBody/content/application~1json/schema/required"))
                .hasToString("[\"record\"]");
        assertThat(paths.at("/~1xrpc~1dev.weir.music.uploadBlob/post/responses").fieldNames())
                .toIterable()
                .contains("401", "403", "413", "415");
        assertThat(paths.at("/~1xrpc~1dev.weir.music.getLikes/get/parameters"))
                .extracting(parameter -> parameter.get("name").asText() + " " + parameter.get("required"))
                .containsExactly(
                        "uri true",
                        "includeSensitive false",
                        "limit false",
                        "cursor false",
                        "awaitRev false",
                        "awaitRepo false");
        assertThat(paths.at("/~1xrpc~1dev.weir.blog.getInbox/get/responses").has("401"))
                .isTrue();
        assertThat(paths.at("/~1xrpc~1dev.weir.music.getTrack/get/responses").has("401"))
                .isFalse();
    }
}

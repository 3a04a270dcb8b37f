package dev.weir.cli.authoring;

import static dev.weir.cli.authoring.Lexicons.object;
import static dev.weir.cli.authoring.Lexicons.record;
import static dev.weir.cli.authoring.Lexicons.refTo;
import static dev.weir.cli.authoring.Lexicons.tree;
import static dev.weir.cli.authoring.Lexicons.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.lexicons.published.SchemaRecords;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code weir lexicons add} and {@code update}, against a network and a name server that the test controls. */
class PinningTest {
    private static final String POST = "test.blog.post";
    private static final String POST_FILE = "lexicons/test/blog/post.json";
    private static final String TITLE = "'title':{'type':'string','maxLength':100}";

    private final TestNetwork net = new TestNetwork();
    private final Did ana = net.signUp("ana");
    private final Did bo = net.signUp("bo");
    private final Map<String, List<String>> zone = new ConcurrentHashMap<>(
            Map.of("_lexicon.blog.test", List.of("v=spf1", "did=" + ana), "_lexicon.art.test", List.of("did=" + bo)));
    private volatile Function<Request, Response> fault = request -> null;

    @TempDir
    Path app;

    @BeforeEach
    void serveZone() {
        net.intercept(request -> request.path().equals("/dns-query")
                ? Response.json(
                        200,
                        MapValue.builder()
                                .put("Status", 0)
                                .put(
                                        "Answer",
                                        zone.getOrDefault(request.all("name").get(0), List.of()).stream()
                                                .map(text -> Json.record("{'type':16,'data':'%s'}", text))
                                                .toList())
                                .build())
                : fault.apply(request));
    }

    @AfterEach
    void stop() {
        net.close();
    }

    private Cid publish(Did account, String lexicon) {
        MapValue record = DataJson.parseMap(lexicon).toBuilder()
                .put("$type", "com.atproto.lexicon.schema")
                .build();
        net.put(SchemaRecords.uri(account, new Nsid(record.text("id"))), record);
        return Cid.ofBlock(DagCbor.encode(record));
    }

    private Outcome weir(Object... words) {
        return Outcome.of(Stream.concat(
                        Stream.of(words),
                        Stream.of("--plc", net.url(), "--dns", net.url() + "/dns-query", "--outbound", "loopback"))
                .toArray());
    }

    private Outcome add(String id) {
        return weir("lexicons", "add", id, "--app", app);
    }

    @Test
    void referencesAreFollowedAcrossPublishersAndPinned() throws IOException {
        Cid post = publish(
                ana,
                record(
                        POST,
                        String.join(
                                ",",
                                refTo("test.art.cover"),
                                refTo("test.gone.thing"),
                                refTo("com.atproto.repo.strongRef"))));
        Cid cover = publish(bo, object("test.art.cover", refTo(POST)));

        assertThat(weir("lexicons", "add", app, POST + "#main").succeeded())
                .contains("warning: Cannot resolve test.gone.thing at the DNS step");
        assertThat(tree(app)).containsOnlyKeys(POST_FILE, "lexicons/test/art/cover.json", "lexicons.lock.json");
        assertThat(DataJson.parseMap(Files.readString(app.resolve("lexicons.lock.json"))))
                .isEqualTo(Json.record(
                        "{'version':1,'lexicons':{'test.blog.post':{'uri':'at://%s/com.atproto.lexicon.schema/test.blog.post','cid':'%s'},"
                                + "'test.art.cover':{'uri':'at://%s/com.atproto.lexicon.schema/test.art.cover','cid':'%s'}}}",
                        ana, post, bo, cover));
        assertThat(post.matches(DagCbor.encode(DataJson.parseMap(Files.readString(app.resolve(POST_FILE))))))
                .isTrue();
    }

    @Test
    void initTakesNsids() throws IOException {
        publish(ana, record(POST, refTo("test.art.cover")));
        publish(ana, record("test.blog.like", "'subject':{'type':'string','format':'at-uri'}"));
        publish(bo, record("test.art.cover", ""));
        assertThat(weir("init", app, "--lexicons", POST + ", test.blog.like", "--namespace", "com.example.app")
                        .succeeded())
                .contains("2 tables");
        assertThat(Files.readString(app.resolve("app.yaml"))).contains("likeCount");
        assertThat(Outcome.of("check", app).succeeded()).doesNotContain("warning");
        assertThat(weir("lexicons", "update", app).succeeded()).contains("test.art.cover", "Everything is up to date.");
        Map<String, String> setForRun = Map.of(
                "WEIR_APP",
                "music,blog",
                "WEIR_PLC",
                net.url().toString(),
                "WEIR_DNS",
                net.url() + "/dns-query",
                "WEIR_OUTBOUND",
                "loopback");
        assertThat(Outcome.withVariables(setForRun, "lexicons", "update", app).succeeded())
                .contains("Everything is up to date.");
    }

    @Test
    void theFailingStepIsNamedAndNothingIsWritten() {
        publish(ana, record(POST, ""));
        assertThat(add(POST + ",test.blog.feed.post").failed())
                .contains("test.blog.feed.post at the DNS step: _lexicon.feed.blog.test has no TXT record");

        zone.put("_lexicon.art.test", List.of("did=" + ana, "did=" + bo));
        assertThat(add("test.art.x").failed())
                .contains("DNS step: _lexicon.art.test has 2 TXT records", ana.value(), bo.value());
        zone.put("_lexicon.art.test", List.of("did=ana.test"));
        assertThat(add("test.art.x").failed()).contains("DNS step", "\"ana.test\", which is not a DID");
        zone.put("_lexicon.art.test", List.of("did=did:plc:" + "a".repeat(24)));
        assertThat(add("test.art.x").failed()).contains("at the DID step");

        assertThat(add("test.blog.Post").failed())
                .contains("at the record step: there is no such record as at://" + ana);
        net.put(
                SchemaRecords.uri(ana, new Nsid("test.blog.other")),
                DataJson.parseMap(record(POST, "")).toBuilder()
                        .put("$type", "com.atproto.lexicon.schema")
                        .build());
        assertThat(add("test.blog.other").failed()).contains("at the schema step", "its id is test.blog.post");

        fault = request -> request.path().endsWith("getRecord") ? Response.json(500, Json.record("{}")) : null;
        assertThat(add(POST).failed()).contains("at the PDS step", "answered 500");
        assertThat(Outcome.of("lexicons", "add", POST, app, "--plc", net.url(), "--outbound", "loopback")
                        .failed())
                .contains("DNS step", "--dns must name a name server");
        assertThat(app).isEmptyDirectory();
    }

    @Test
    void aProofThatDoesNotHoldIsRefused() {
        publish(ana, record(POST, TITLE));
        publish(bo, record(POST, TITLE));
        Bytes altered = Bytes.wrap(new String(net.export(ana).toArray(), ISO_8859_1)
                .replace("title", "TITLE")
                .getBytes(ISO_8859_1));
        for (Bytes car : List.of(altered, net.export(bo), Bytes.wrap(new byte[9]))) {
            fault = request -> request.path().endsWith("getRecord") ? TestNetwork.car(car) : null;
            assertThat(add(POST).failed()).contains("Cannot resolve test.blog.post at the proof step");
        }
        assertThat(app).isEmptyDirectory();
    }

    @Test
    void updateSaysWhichChangesBreakAndBringsNewReferences() throws IOException {
        publish(ana, record(POST, TITLE + ",'tag':{'type':'string'}"));
        add(POST).succeeded();
        write(app.resolve("app.yaml"), "tables: {posts: test.blog.post}\nviews: {post: {of: posts, where: {tag: x}}}");
        Path moved = Files.move(app.resolve(POST_FILE), app.resolve("lexicons/moved.json"));
        write(moved, "\ufeff" + Files.readString(moved).replace("\n", "\r\n"));
        Map<String, String> before = tree(app);
        publish(bo, object("test.art.cover", ""));
        Cid next = publish(ana, record(POST, TITLE.replace("100", "50") + "," + refTo("test.art.cover")));

        assertThat(add(POST).succeeded()).contains("Another version is published");
        assertThat(weir("lexicons", "update", app, "--dry-run").succeeded()).contains("BREAKING", "test.art.cover");
        assertThat(tree(app)).isEqualTo(before);

        assertThat(weir("lexicons", "update", app).succeeded())
                .contains(
                        "BREAKING    main.title: maxLength was 100 and is now 50, so data that was valid may now fail",
                        "BREAKING    main.tag: the field is gone",
                        "compatible  main.cover: a new optional field",
                        "2 lexicons changed, 1 with changes that break.",
                        "app.yaml:2: ");
        assertThat(tree(app))
                .containsOnlyKeys(
                        "app.yaml", "lexicons.lock.json", "lexicons/moved.json", "lexicons/test/art/cover.json");
        assertThat(app.resolve("lexicons.lock.json")).content().contains(next.toString());
        assertThat(moved).content().contains("\"maxLength\": 50");
    }

    @Test
    void editsAreNeverLost() throws IOException {
        publish(ana, record(POST, TITLE));
        Path file = write(app.resolve(POST_FILE), record(POST, ""));
        assertThat(add(POST).failed()).contains("is not the published version", "--force");
        weir("lexicons", "add", POST, app, "--force").succeeded();

        write(file, "{ in the middle of an edit");
        assertThat(weir("lexicons", "update", app).failed()).contains("held back");
        String edited = record(POST, TITLE + ",'mine':{'type':'string'}");
        write(file, edited);
        assertThat(weir("lexicons", "update", app).succeeded()).contains("edited here, and left so");
        publish(ana, record(POST, TITLE + ",'theirs':{'type':'string'}"));
        assertThat(weir("lexicons", "update", app).failed()).contains("has been edited here", "main.theirs");
        assertThat(file).hasContent(edited);

        weir("lexicons", "update", app, "--force").succeeded();
        assertThat(tree(app))
                .containsEntry(POST_FILE + ".orig", record(POST, ""))
                .containsEntry(POST_FILE + ".orig2", edited);
        assertThat(file).content().contains("theirs");
    }

    @Test
    void aNewPublisherIsPointedOutAndALostOneHoldsUpNoOther() throws IOException {
        publish(ana, record(POST, refTo("test.art.cover")));
        publish(bo, object("test.art.cover", ""));
        add(POST).succeeded();
        zone.remove("_lexicon.art.test");
        zone.put("_lexicon.blog.test", List.of("did=" + bo));
        publish(bo, record(POST, refTo("test.art.cover")));

        assertThat(weir("lexicons", "update", app).failed())
                .contains("DNS now names " + bo, "Cannot resolve test.art.cover", "1 lexicon could not be updated.");
        assertThat(app.resolve("lexicons.lock.json"))
                .content()
                .doesNotContain(ana.value())
                .contains("test.art.cover");
    }

    @Test
    void aLockFileThatCannotBeReadIsLeftAlone() throws IOException {
        publish(ana, record(POST, ""));
        write(app.resolve("lexicons.lock.json"), "{\"version\": 2}");
        assertThat(add(POST).err()).contains("needs a later release");
        write(app.resolve("lexicons.lock.json"), "{\n<<<<<<< HEAD\n");
        assertThat(add(POST).err()).contains("lexicons.lock.json:2: it cannot be read");
        assertThat(tree(app)).containsOnlyKeys("lexicons.lock.json");
    }

    @Test
    void aPasswordFollowsNoRedirectAndIsNeverShown() throws IOException {
        publish(ana, object("test.blog.defs", ""));
        Path file = write(app.resolve("post.json"), record(POST, ""));
        Object[] publish = {"lexicons", "publish", file, "--account", ana, "--password", "-open-sesame"};
        fault = request -> request.path().endsWith("createSession")
                ? Response.json(401, Json.record("{'error':'Wrong','message':'not -open-sesame'}"))
                : null;
        assertThat(weir(publish).failed())
                .contains("Cannot sign in", "401 Wrong")
                .doesNotContain("sesame");

        fault = request -> request.path().endsWith("createSession")
                ? Response.json(307, Json.record("{}")).withHeader("Location", net.url() + "/elsewhere")
                : null;
        assertThat(weir(publish).failed()).contains("redirect");
        assertThat(net.requests).noneMatch(request -> request.path().equals("/elsewhere"));
    }
}

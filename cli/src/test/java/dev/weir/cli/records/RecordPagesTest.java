package dev.weir.cli.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestStratos;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.media.MediaFile;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.samples.Sample;
import dev.weir.sandbox.server.Labeler;
import dev.weir.sandbox.stratos.StandIn;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The pages at /at, through one instance with the bundled apps. Each test has accounts of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RecordPagesTest {
    private static final String NOTE = "com.example.note";
    private static final String TRACK = "fm.plyr.track";
    private static final String ENTRY = "com.whtwnd.blog.entry";
    private static final Instant NOON = Instant.parse("2025-06-01T12:00:00Z");
    private static final MediaFile PICTURE = Stock.PICTURES.get(0);

    private final TestStratos stratos = new TestStratos();
    private final TestNetwork net = stratos.net;
    private final TestNetwork elsewhere = new TestNetwork(net.network);
    private final Labeler labeler = new Labeler(new Did("did:plc:" + "a".repeat(24)), TestNetwork.key("labeler"));
    private final Set<Did> moved = ConcurrentHashMap.newKeySet();
    private final Map<String, Response> forged = new ConcurrentHashMap<>();
    private final Set<String> failing = ConcurrentHashMap.newKeySet();
    private Client client;
    private Did reader;

    @BeforeAll
    void start() {
        net.intercept(request -> {
            String name = request.path().substring(1);
            if (request.find("did").filter(failing::contains).isPresent()) {
                return Response.json(500, MapValue.builder().build());
            }
            if (Did.isValid(name) && moved.contains(new Did(name))) {
                return net.documentWithPds(request, elsewhere.url());
            }
            return labeler.takes(request)
                    ? labeler.handle(request)
                    : forged.get(request.find("rkey").orElse(""));
        });
        reader = net.signUp("reader");
        client = stratos.weir.start(
                TestWeir.with(TestWeir.settingsFor(net.url()).ingest().withLabelers(List.of(labeler.did()))),
                Bundled.apps().values().toArray(AppFiles[]::new));
    }

    @AfterAll
    void stop() {
        stratos.close();
        elsewhere.close();
    }

    private void sync() {
        Client.eventually().until(() -> client.status().at("/labelers/0/cursor").intValue() == labeler.lastSeq());
        client.awaitCaughtUp(net.network.lastSeq());
    }

    private String address(Object uri) {
        return client.api() + "/at/" + uri.toString().replace("at://", "");
    }

    private HttpResponse<String> get(Object uri) {
        return Client.get(address(uri));
    }

    private String page(Object uri) {
        return Client.ok(get(uri));
    }

    private String pageAs(Did viewer, String name, Object uri) {
        return Client.send(HttpRequest.newBuilder(URI.create(address(uri)))
                        .header("Authorization", "Bearer " + client.token(viewer, name, "com.atproto.repo.getRecord")))
                .body();
    }

    private RecordUri note(Did did, String json, Object... values) {
        return net.create(did, NOTE, Json.record(json, values));
    }

    private RecordUri track(Did did, String title, String more) {
        return net.create(
                did,
                TRACK,
                Json.record("{'title':'%s','artist':'A','fileType':'mp3','createdAt':'%s'%s}", title, NOON, more));
    }

    private void profile(Did did, String json, Object... values) {
        net.put(new RecordUri(did, RepoPath.parse("app.bsky.actor.profile/self")), Json.record(json, values));
    }

    private static String labels(String value) {
        return ",'labels':{'$type':'com.atproto.label.defs#selfLabels','values':[{'val':'" + value + "'}]}";
    }

    private long fetchesOf(RecordUri uri) {
        return net.requests.stream()
                .filter(request -> request.all("rkey").contains(uri.rkey().value()))
                .count();
    }

    /** By every way that leads to a record: its page, its cards, its lists, and the page of another that names it. */
    private void assertShowsNothing(RecordUri uri, int status) {
        for (String query : List.of("", "?layout=raw", "?format=card", "?format=json")) {
            HttpResponse<String> answer = get(uri + query);
            assertThat(answer.statusCode()).as("%s%s", uri, query).isEqualTo(status);
            assertThat(answer.body()).doesNotContain("Secret");
        }
        assertThat(get(uri.did()).body()
                        + get(uri.did() + "/" + uri.collection()).body())
                .doesNotContain("Secret");
        assertThat(page(note(reader, "{'text':'Look','subject':{'uri':'%s'}}", uri)))
                .contains("Look")
                .doesNotContain("Secret");
    }

    @Test
    void aRecordHasAPageACardAndPreviewTags() {
        Did ana = net.signUp("ana");
        RecordUri track = track(
                ana,
                "Low Tide",
                ",'imageUrl':'https://images.plyr.fm/a.png','audioBlob':"
                        + Stock.TUNES.get(0).file().reference());
        RecordUri gated = track(ana, "Gated", ",'supportGate':{'type':'any'},'audioUrl':'https://audio.plyr.fm/a.mp3'");
        profile(ana, "{'displayName':'Ana Lua','description':'Plays bass'}");
        sync();
        HttpResponse<String> answer = get(track);
        assertThat(answer.headers().firstValue("content-security-policy").orElseThrow())
                .contains("default-src 'none'", "https://audio.plyr.fm")
                .doesNotContain("script-src", "unsafe");
        assertThat(answer.body())
                .contains(
                        "property=\"og:title\" content=\"Low Tide\"",
                        "property=\"og:image\" content=\"https://images.plyr.fm/a.png\"",
                        "<audio")
                .doesNotContain("noindex");
        assertThat(Markup.text(answer.body()))
                .contains("Ana Lua", "Rendered by the music app's mapping, in the track layout");
        assertThat(page(gated)).doesNotContain("<audio", "audio.plyr.fm");
        assertThat(page("ANA.test/" + track.path() + "/")).isEqualTo(answer.body());
        assertThat(Client.ok(Client.get(client.api() + "/at/" + track))).contains("Low Tide");
        assertThat(Client.get(client.api() + "/at?uri=+" + track).headers().firstValue("location"))
                .contains("/at/" + ana + "/" + track.path());

        JsonNode card = Json.parse(page(track + "?format=json"));
        assertThat(card.get("html").asText())
                .isEqualTo(page(track + "?format=card"))
                .startsWith("<article")
                .doesNotContain("<h1");
        assertThat(Markup.all(card.get("html").asText(), "href"))
                .isNotEmpty()
                .allMatch(link -> link.startsWith(client.api().toString()));
        assertThat(Stream.of("/title", "/author/handle", "/renderer", "/layout", "/confidence")
                        .map(path -> card.at(path).asText()))
                .containsExactly("Low Tide", "ana.test", "mapping", "track", "high");
        card.get("stylesheets")
                .forEach(
                        link -> assertThat(Client.ok(Client.get(link.asText()))).contains("{"));

        assertThat(Markup.all(page(track + "?layout=RAW"), "data-layout")).containsExactly("raw");
        assertThat(Markup.all(page(track + "?layout=fields"), "data-renderer")).containsExactly("fields");
        assertThat(get(track + "?layout=poster").statusCode()).isEqualTo(400);
        assertThat(get("no_handle/x").statusCode()).isEqualTo(400);
        assertThat(Markup.text(page(ana))).contains("Ana Lua", "Plays bass", "Low Tide");
    }

    @Test
    void aCollectionIsListedAPageAtATimeWithoutWhatIsUnlisted() {
        Did did = net.signUp("lister");
        Map<String, List<String>> listed = Map.of(ENTRY, new ArrayList<>(), NOTE, new ArrayList<>());
        List<Write> writes = new ArrayList<>();
        listed.forEach((collection, uris) -> IntStream.range(0, collection.equals(NOTE) ? 14 : 44)
                .forEach(i -> {
                    RepoPath path = net.newPath(collection);
                    writes.add(Write.put(
                            path,
                            Json.record("{'content':'**Bold**','visibility':'%s'}", i % 2 == 0 ? "url" : "public")));
                    if (i % 2 == 1) {
                        uris.add(0, new RecordUri(did, path).toString());
                    }
                }));
        net.commit(did, writes.toArray(Write[]::new));
        sync();
        listed.forEach((collection, uris) -> {
            String first = page(did + "/" + collection);
            String next = Markup.all(first, "href").stream()
                    .filter(link -> link.contains("cursor="))
                    .findFirst()
                    .orElseThrow();
            assertThat(Markup.all(first + Client.ok(Client.get(client.api() + next)), "data-uri"))
                    .isEqualTo(uris);
        });
        RepoPath unlisted = writes.stream()
                .map(Write::path)
                .filter(path -> path.collection().value().equals(ENTRY))
                .findFirst()
                .orElseThrow();
        assertThat(page(did + "/" + unlisted)).contains("content=\"noindex\"", "<strong>Bold</strong>");
        assertThat(page(did + "?collections=all")).contains("/" + NOTE);
    }

    @Test
    void whatNoAppIndexesIsFetchedOnceWithItsProofAndItsPictures() {
        Did did = net.signUp("stranger");
        profile(
                did,
                "{'displayName':'Far Away','avatar':%s}",
                Stock.PICTURES.get(1).reference());
        RecordUri note = note(did, "{'title':'Harbour','photo':%s}", PICTURE.reference());
        String html = page("stranger.test/" + note.path());
        assertThat(Markup.text(html)).contains("Harbour", "Far Away", "@stranger.test", "the field extractor");
        assertThat(Markup.all(html, "src"))
                .hasSize(2)
                .allSatisfy(link -> assertThat(
                                Client.get(client.api() + link).headers().firstValue("content-type"))
                        .contains(PICTURE.mimeType()));
        assertThat(get(note + "?blob=" + Stock.PICTURES.get(2).cid()).statusCode())
                .isEqualTo(404);
        assertThat(fetchesOf(note)).isEqualTo(1);

        RecordUri forgery = note(did, "{'title':'Secret'}");
        Bytes proof = net.network.export(did, forgery.path()).orElseThrow();
        Did other = net.signUp("victim");
        forged.put(forgery.rkey().value(), TestNetwork.car(proof));
        HttpResponse<String> refused = get(new RecordUri(other, forgery.path()) + "?format=json");
        assertThat(refused.statusCode()).isEqualTo(502);
        assertThat(refused.body()).contains("InvalidProof").doesNotContain("Secret");
        assertThat(client.metric("weir_page_refusals_total{reason=\"unproven\"}"))
                .isEqualTo(1);

        RecordUri unheard = net.quietly(new RecordUri(other, net.newPath(TRACK)), Json.record("{'title':'Secret'}"));
        assertThat(get(unheard).statusCode()).isEqualTo(404);
        assertThat(fetchesOf(unheard)).isZero();
    }

    @Test
    void aFollowedAccountsEditOrDeleteEndsTheCache() {
        Did did = net.signUp("editor");
        track(did, "Followed", "");
        RecordUri note = note(did, "{'title':'First'}");
        sync();
        assertThat(page(note)).contains("First");
        net.delete(note);
        Client.eventually().atMost(Duration.ofSeconds(30)).until(() -> get(note).statusCode() == 404);
    }

    @Test
    void everyPublishedLexiconGetsAPage() {
        Did did = net.signUp("sampler");
        List<Sample> samples =
                new ArrayList<>(Samples.of(AppCompiler.compile(Samples.app()).lexicons(), 1));
        samples.add(new Sample(net.newPath("org.unknown.thing"), Json.record("{'name':'Never seen before'}")));
        net.commit(did, samples.stream().map(Sample::write).toArray(Write[]::new));
        sync();
        List<RepoPath> raw = new ArrayList<>();
        for (Sample sample : samples) {
            String html = page(did + "/" + sample.path());
            Markup.assertInert(html);
            assertThat(Markup.text(html))
                    .as("%s", sample)
                    .contains("@sampler.test", Samples.essenceOf(sample.record()));
            if (Markup.all(html, "data-layout").get(0).equals("raw")) {
                raw.add(sample.path());
            }
        }
        assertThat(samples).hasSizeGreaterThan(30);
        assertThat(raw).hasSizeLessThanOrEqualTo(3);
    }

    @Test
    void a14HostileTextStaysTextInTheFrameAndItsTags() {
        Did did = net.signUp("hostile");
        String text = String.join(" ", Markup.HOSTILE);
        MapValue.Builder value = MapValue.builder().put("avatar", "javascript:alert(1)");
        Stream.of("displayName", "description", "title", "text").forEach(name -> value.put(name, text));
        net.put(new RecordUri(did, RepoPath.parse("app.bsky.actor.profile/self")), value.build());
        RecordUri note = net.create(did, NOTE, value.build());
        for (Object uri : List.of(note, note + "?format=card", did, did + "?format=card", did + "/" + NOTE)) {
            Markup.assertInert(page(uri));
            assertThat(Markup.text(page(uri))).contains("<script>alert(1)</script>", "${7*191}");
        }
        Markup.assertInert(Client.get(client.api() + "/at?uri=" + URLEncoder.encode(text, UTF_8))
                .body());
        Markup.assertInert(get(URLEncoder.encode(text, UTF_8)).body());
    }

    @Test
    void embedsThatLeadBackOrGoOnEndInLinks() {
        Did did = net.signUp("circle");
        List<RecordUri> ring = Stream.generate(() -> new RecordUri(did, net.newPath(NOTE)))
                .limit(5)
                .toList();
        for (int i = 0; i < ring.size(); i++) {
            net.put(
                    ring.get(i),
                    Json.record(
                            "{'text':'Step %s','subject':'%s','embed':{'record':{'uri':'%s'}}}",
                            i, ring.get((i + 1) % 5), ring.get(i)));
        }
        String html = page(ring.get(0));
        assertThat(Markup.all(html, "data-uri"))
                .isEqualTo(ring.subList(0, 3).stream().map(RecordUri::toString).toList());
        assertThat(Markup.text(html)).contains(ring.get(3).toString()).doesNotContain("Step 3");
    }

    @Test
    void onePageHoldsOnlyAFewLargeRecords() {
        Did did = net.signUp("heavy");
        MapValue large = MapValue.builder()
                .put("title", "Large")
                .put("filler", Bytes.wrap(new byte[900_000]))
                .build();
        List<Value.Text> items = Stream.generate(() -> net.quietly(new RecordUri(did, net.newPath(NOTE)), large))
                .limit(6)
                .map(uri -> new Value.Text(uri.toString()))
                .toList();
        String html = page(net.quietly(
                new RecordUri(did, net.newPath(NOTE)),
                MapValue.builder().put("items", items).build()));
        assertThat(Markup.all(html, "data-uri")).hasSize(1 + 5);
        assertThat(Markup.text(html)).contains(items.get(5).value());
    }

    @Test
    void pagesInABlobAreFetchedForThePage() {
        Did did = net.signUp("long");
        RecordUri track = track(did, "Embedded", "");
        String pages = """
                [{'$type':'pub.leaflet.pages.linearDocument','blocks':[{'block':{'$type':'pub.leaflet.blocks.text','plaintext':'From the blob'}},
                 {'block':{'$type':'pub.leaflet.blocks.standardSitePost','uri':'%s'}}]}]""".formatted(track).replace('\'', '"');
        RecordUri post = net.create(
                did,
                "site.standard.document",
                Json.record(
                        "{'site':'https://example.com','title':'Long','publishedAt':'%s','content':{'$type':'pub.leaflet.content','pages':[],'blobPages':%s}}",
                        NOON, net.network.blobs().add(Bytes.wrap(pages.getBytes(UTF_8)), "application/json")));
        sync();
        assertThat(page(post)).contains("From the blob", "Embedded");
        assertThat(page(post)).as("from the cache").contains("From the blob");
    }

    @Test
    void aDraftIsForItsAuthor() {
        Did did = net.signUp("drafter");
        RecordUri draft = net.create(did, ENTRY, Json.record("{'title':'Secret','content':'Secret','isDraft':true}"));
        RecordUri fetched = note(did, "{'title':'Secret','visibility':'author'}");
        sync();
        for (RecordUri uri : List.of(draft, fetched)) {
            assertThat(pageAs(did, "drafter", uri)).contains("Secret", "noindex");
            assertThat(pageAs(reader, "reader", uri)).doesNotContain("Secret");
            assertShowsNothing(uri, 404);
        }
    }

    @Test
    void aStubOpensForMembersOnly() {
        Did author = stratos.member("member", "posters");
        RecordUri post = stratos.service.create(author, StandIn.POST, stratos.service.draft("Secret", "posters"));
        Client.eventually().until(() -> pageAs(author, "member", post).contains("Secret"));
        assertThat(pageAs(reader, "reader", post)).contains("This is private").doesNotContain("Secret", "/oauth/login");
        assertThat(get(post).body()).contains("This is private", "/oauth/login");
        assertShowsNothing(post, 403);
    }

    @Test
    void takedownsHoldForIndexedAndFetchedRecordsAndTheirPictures() {
        Did did = net.signUp("taken");
        Did banned = net.signUp("banned");
        Did hosted = net.signUp("hosted");
        moved.add(hosted);
        String note = "{'title':'Secret','photo':" + PICTURE.reference() + "}";
        List<RecordUri> records = List.of(
                track(did, "Secret", ""), note(did, note), note(did, note), note(banned, note), note(hosted, note));
        sync();
        records.forEach(uri -> assertThat(page(uri)).contains("Secret"));
        assertThat(get(records.get(1) + "?blob=" + PICTURE.cid()).statusCode()).isEqualTo(200);
        labeler.publish(labeler.draft(records.get(2), "!takedown", NOON));
        Outcome.of("takedown", records.get(0), records.get(1), banned, elsewhere.url(), "--admin", client.admin());
        sync();
        for (RecordUri uri : records) {
            assertShowsNothing(uri, 404);
            assertThat(get(uri + "?blob=" + PICTURE.cid()).statusCode()).isEqualTo(404);
        }
    }

    @Test
    void anAccountThatAsksItIsShownOnlyToThoseSignedIn() {
        Did indexed = net.signUp("shy");
        Did stranger = net.signUp("shier");
        List<RecordUri> records = List.of(
                track(indexed, "Secret", ""),
                note(indexed, "{'title':'Secret'}"),
                note(stranger, "{'title':'Secret'}"));
        Stream.of(indexed, stranger)
                .forEach(did -> profile(did, "{'displayName':'Secret name'%s}", labels("!no-unauthenticated")));
        sync();
        for (RecordUri uri : records) {
            assertThat(pageAs(reader, "reader", uri)).contains("Secret name");
            assertShowsNothing(uri, 403);
        }
        assertThat(Markup.all(get(indexed).body(), "href")).anyMatch(link -> link.startsWith("/oauth/login?return="));
    }

    @Test
    void aProfileFromBeforeAnAccountWasFollowedIsObeyedEvenOnceItsServerFails() {
        Did shy = net.signUp("early");
        Did open = net.signUp("unreachable");
        profile(shy, "{'displayName':'Early'%s}", labels("!no-unauthenticated"));
        sync();
        RecordUri hidden = track(shy, "Secret", "");
        RecordUri shown = track(open, "Still here", "");
        sync();
        assertThat(client.query("getTrack", "uri", hidden).toString()).doesNotContain("no-unauthenticated");
        Client.eventually().until(() -> get(hidden).statusCode() == 403);

        failing.addAll(List.of(shy.value(), open.value()));
        track(shy, "A commit ends the cache", "");
        sync();
        assertShowsNothing(hidden, 403);
        assertThat(pageAs(reader, "reader", hidden)).contains("Secret");
        assertThat(page(shown)).contains("Still here");
    }

    @Test
    void aSensitiveRecordWaitsForTheReadersChoice() {
        Did did = net.signUp("racy");
        List<RecordUri> records = List.of(track(did, "Secret", labels("sexual")), note(did, "{'title':'Secret'}"));
        labeler.publish(labeler.draft(records.get(1), "porn", NOON));
        sync();
        for (RecordUri uri : records) {
            assertShowsNothing(uri, 200);
            String html = page(uri + "?includeSensitive=true");
            assertThat(html).contains("Secret");
            assertThat(html.substring(0, html.indexOf("</head>"))).doesNotContain("Secret");
        }
    }
}

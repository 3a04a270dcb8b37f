package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.RealPds;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.sandbox.PdsCases;
import dev.weir.cli.signin.BrowserCases;
import dev.weir.cli.signin.Visitor;
import dev.weir.ingest.Backfill;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.tables.Table;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Bluesky's own PDS as the relay, as the proxy in front of Weir, and as the server at which a browser signs in. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RealPdsTest {
    private static final String TRACK = "fm.plyr.track";
    private static final String LATEST = "dev.weir.music.getLatestTracks";

    private final Resources resources = new Resources();
    private RealPds pds;
    private TestWeir weir;
    private Client client;
    private String proxy;
    private String frontEnd;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        pds = resources.keep(new RealPds(folder));
        pds.run("seed");
        frontEnd = BrowserCases.serveEmptyPages(resources);
        weir = resources.keep(new TestWeir()).useOptions("--allow-origin", frontEnd);
        JsonNode service = pds.run("register-service", "--url", weir.fixAddress(), "--id", "named_by_the_operator");
        proxy = service.get("proxy").asText();
        weir.useServiceDid(new Did(service.get("did").asText()));
        client = weir.start(pds.settings(Backfill.ALL), TestWeir.music(), BrowserCases.withPermissionSet());
        client.awaitCaughtUp(0);
    }

    @AfterAll
    void stop() {
        resources.close();
    }

    /** These run after the others, and share their servers, which are slow to start. */
    @Nested
    class InABrowser extends BrowserCases {
        InABrowser() {
            super(pds, weir, client, frontEnd);
        }
    }

    /** What the sandbox is held to as well. */
    @Nested
    class LikeTheSandbox extends PdsCases {
        @Override
        protected URI server() {
            return pds.url();
        }

        @Override
        protected String service() {
            return proxy;
        }

        @Override
        protected String consent(String page) {
            return new Visitor(pds.url()).consentAtRealPds(page, did, PASSWORD);
        }
    }

    @Test
    void itsHistoryIsFetched() {
        assertThat(client.cids()).isEqualTo(recordsOf(pds)).hasSizeGreaterThan(10);
    }

    private static Map<String, String> recordsOf(RealPds pds) {
        Map<String, String> seeded = new HashMap<>();
        for (JsonNode account : pds.facts().get("accounts")) {
            for (Table table : AppCompiler.compile(TestWeir.music()).tables()) {
                String listing = pds.url() + "/xrpc/com.atproto.repo.listRecords?limit=100&repo="
                        + account.get("did").asText() + "&collection=" + table.collection();
                seeded.putAll(Client.cidsOf(Json.parse(Client.ok(Client.get(listing)))
                        .get("records")
                        .valueStream()
                        .toList()));
            }
        }
        return seeded;
    }

    @Test
    void aNewTrackIsServedAndGoesWhenDeleted() {
        int seededTracks = client.items(LATEST).size();
        String session = pds.signIn("alice");
        Map<String, Object> place = Map.of(
                "repo",
                pds.did("alice").value(),
                "collection",
                TRACK,
                "rkey",
                Tid.at(Instant.now()).value());
        Map<String, Object> write = new HashMap<>(place);
        write.put("record", Json.parse("""
                {"$type":"%s","title":"Real","artist":"A","fileType":"mp3","createdAt":"2025-01-01T00:00:00Z"}""".formatted(TRACK)));
        JsonNode created = pds.post("com.atproto.repo.createRecord", session, write);
        String uri = created.get("uri").asText();
        Client.eventually().untilAsserted(() -> {
            JsonNode track = client.query("getTrack", "uri", uri);
            assertThat(track.get("cid")).isEqualTo(created.get("cid"));
            assertThat(track.at("/author/handle").asText()).isEqualTo("alice.test");
        });
        Supplier<String> verify = () -> Outcome.of(
                        "verify", uri, "--plc", pds.facts().get("plcUrl").asText(), "--outbound", "loopback")
                .succeeded();
        assertThat(verify.get())
                .startsWith("Verified: ")
                .contains(created.get("cid").asText());

        pds.post("com.atproto.repo.deleteRecord", session, place);
        Client.eventually().until(() -> client.items(LATEST).size() == seededTracks);
        assertThat(verify.get()).startsWith("Verified absent");
        assertThat(Outcome.of("audit", "--all", "--admin", client.admin()).succeeded())
                .contains("Different: 0.");
    }

    @Test
    void aRecordThatNoAppIndexesIsFetchedForItsPage() {
        String collection = "com.example.note";
        String uri = pds.post(
                        "com.atproto.repo.createRecord",
                        pds.signIn("dave"),
                        Map.of(
                                "repo",
                                pds.did("dave").value(),
                                "collection",
                                collection,
                                "record",
                                Map.of("$type", collection, "title", "From a real PDS")))
                .get("uri")
                .asText();
        String account = client.api() + "/at/" + pds.did("dave");
        assertThat(Client.ok(Client.get(client.api() + "/at/" + uri))).contains("From a real PDS", "@dave.test");
        assertThat(Client.ok(Client.get(account + '/' + collection))).contains("From a real PDS");
        assertThat(Client.ok(Client.get(account + "?collections=all"))).contains('/' + collection);
        assertThat(Client.get(account + '/' + collection + "/absent").statusCode())
                .isEqualTo(404);
    }

    @Test
    void aProxiedQueryHasTheViewersState() {
        List<String> likes = client.items("getActorLikes", "actor", pds.did("bob")).stream()
                .map(like -> like.get("uri").asText())
                .toList();
        assertThat(likes).isNotEmpty();
        String bob = pds.signIn("bob");
        assertThat(viewerLikes(with(bob, Urls.xrpc(pds.url(), LATEST)).header("atproto-proxy", proxy)))
                .containsExactlyInAnyOrderElementsOf(likes);
        assertThat(viewerLikes(
                        with(pds.signIn("dave"), Urls.xrpc(pds.url(), LATEST)).header("atproto-proxy", proxy)))
                .isEmpty();

        URI asking = Urls.withParameter(
                Urls.withParameter(Urls.xrpc(pds.url(), "com.atproto.server.getServiceAuth"), "aud", proxy),
                "lxm",
                LATEST);
        String token = Json.parse(Client.ok(Client.send(with(bob, asking))))
                .get("token")
                .asText();
        assertThat(viewerLikes(with(token, client.url(LATEST)))).containsExactlyInAnyOrderElementsOf(likes);

        HttpResponse<String> withAccessToken = Client.send(with(bob, client.url(LATEST)));
        assertThat(withAccessToken.statusCode()).isEqualTo(401);
        assertThat(withAccessToken.body()).contains("BadJwtType");
    }

    private static HttpRequest.Builder with(String token, URI url) {
        return HttpRequest.newBuilder(url).header("Authorization", "Bearer " + token);
    }

    private static List<String> viewerLikes(HttpRequest.Builder request) {
        return Json.parse(Client.ok(Client.send(request))).findValuesAsText("viewerLike");
    }
}

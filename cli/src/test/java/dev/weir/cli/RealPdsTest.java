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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bluesky's own PDS as the relay, and as the proxy in front of Weir. */
class RealPdsTest {
    private static final String TRACK = "fm.plyr.track";
    private static final String LATEST = "dev.weir.music.getLatestTracks";

    @TempDir
    Path folder;

    @Test
    void itIsBackfilledAndFollowedAndForwardsItsAccountsCalls() throws IOException {
        try (RealPds pds = new RealPds(folder);
                TestWeir weir = new TestWeir()) {
            pds.run("seed");
            JsonNode service = pds.run("register-service", "--url", weir.fixAddress(), "--id", "named_by_the_operator");
            weir.useServiceDid(new Did(service.get("did").asText()));
            Client client = weir.start(pds.settings(Backfill.ALL), TestWeir.music());
            client.awaitCaughtUp(0);

            assertThat(client.cids()).isEqualTo(recordsOf(pds)).hasSizeGreaterThan(10);
            aNewTrackIsServedAndGoesWhenDeleted(pds, client);
            aProxiedQueryHasTheViewersState(pds, client, service.get("proxy").asText());
        }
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

    private static void aNewTrackIsServedAndGoesWhenDeleted(RealPds pds, Client client) {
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

    private static void aProxiedQueryHasTheViewersState(RealPds pds, Client client, String proxy) {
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

package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.sandbox.network.Write;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The public port and the admin port, as their clients see them. */
class ApiTest extends Scenario {
    @Test
    void theMusicQueriesGiveHydratedViews() {
        addTrack(bo, "other");
        MapValue guests = Json.record("{'features':[{'did':'%s'},{'did':'did:plc:unknown'}]}", bo);
        RecordUri track = net.create(ana, TRACK, with(track("song"), "features", guests.get("features")));
        like(bo, track);
        for (long at : new long[] {9000, 10, 500}) {
            net.create(
                    bo,
                    "fm.plyr.comment",
                    with(with(about(track), "text", "at " + at), "timestampMs", new Value.Int(at)));
        }
        RecordUri playlist = net.create(
                bo,
                "fm.plyr.list",
                with(
                        Json.record("{'listType':'playlist','createdAt':'%s'}", SOME_TIME),
                        "items",
                        new Value.Array(List.of(about(track), about(track)))));
        sync();

        JsonNode view = view(track);
        assertThat(view.fieldNames())
                .toIterable()
                .containsExactly(
                        "$type",
                        "uri",
                        "cid",
                        "author",
                        "record",
                        "indexedAt",
                        "featured",
                        "likeCount",
                        "commentCount");
        assertThat(view.get("$type").asText()).isEqualTo("dev.weir.music.defs#track");
        assertThat(view.get("cid").asText()).isEqualTo(net.cids().get(track.toString()));
        assertThat(view.get("featured"))
                .extracting(artist -> artist.get("handle").asText())
                .containsExactly("bo.test");
        assertThat(view.get("commentCount").intValue()).isEqualTo(3);
        assertThat(Json.each(client.query("getComments", "uri", track), "/record/text"))
                .containsExactly("at 10", "at 500", "at 9000");
        assertThat(Json.each(client.query("getArtistTracks", "actor", " @Ana.Test "), "/record/title"))
                .containsExactly("song");
        assertThat(client.query("getTrack", "uri", "at://ana.test/" + track.path()))
                .isEqualTo(view);
        assertThat(client.query("getPlaylist", "uri", playlist).get("tracks"))
                .extracting(item -> item.get("likeCount").intValue())
                .containsExactly(1, 1);
        assertThat(client.call("getAlbum", "uri", playlist).body()).contains("NotFound");
        assertThat(Json.each(client.query("getTrackBatch", "uris", playlist, "uris", track), "/uri"))
                .containsExactly(track.toString());
    }

    @Test
    void pagesOfTiedRowsNeitherSkipNorRepeatWhileRowsComeAndGo() {
        List<RecordUri> tracks =
                IntStream.range(0, 7).mapToObj(i -> addTrack(ana, "t" + i)).toList();
        sync();
        JsonNode first = client.query("getLatestTracks", "limit", 3);
        assertThat(Json.each(first, "/record/title")).containsExactly("t6", "t5", "t4");
        net.delete(tracks.get(4));
        addTrack(ana, "t7");
        sync();
        JsonNode rest = client.query(
                "getLatestTracks", "limit", 4, "cursor", first.get("cursor").asText());
        assertThat(Json.each(rest, "/record/title")).containsExactly("t3", "t2", "t1", "t0");
        assertThat(rest.has("cursor")).isFalse();
    }

    @Test
    void aBadRequestGetsA400ThatNamesTheParameter() {
        sync();
        Map.of(
                        "limit",
                                List.of(
                                        "getLatestTracks?limit=0",
                                        "getLatestTracks?limit=101",
                                        "getLatestTracks?limit=x",
                                        "getLatestTracks?limit=1&limit=2",
                                        "getLatestTracks?limit=99999999999999999999"),
                        "cursor",
                                List.of(
                                        "getLatestTracks?cursor=x",
                                        "getLatestTracks?cursor=%27%3B--",
                                        "getLatestTracks?cursor=%00",
                                        "getLatestTracks?cursor=gwEBYQA"),
                        "uri",
                                List.of(
                                        "getTrack",
                                        "getTrack?uri=",
                                        "getLikes?uri=https://example.test",
                                        "getComments?uri=at://%00"),
                        "actor",
                                List.of(
                                        "getArtistTracks",
                                        "getActorLikes?actor=not+a+handle",
                                        "getActorLikes?actor=did:"),
                        "uris", List.of("getTrackBatch", "getTrackBatch?" + "uris=at://a.test&".repeat(101)))
                .forEach((parameter, calls) -> calls.forEach(call -> {
                    HttpResponse<String> answer = Client.get(client.api() + "/xrpc/dev.weir.music." + call);
                    assertThat(answer.statusCode()).as(call).isEqualTo(400);
                    assertThat(Json.parse(answer.body()).get("error").asText()).isEqualTo("InvalidRequest");
                    assertThat(Json.parse(answer.body()).get("message").asText())
                            .startsWith("The parameter " + parameter + " ");
                }));
    }

    @Test
    void errorsHaveTheProtocolsFormAndAnyOriginMayReadThem() {
        sync();
        HttpResponse<String> unknown = client.call("getLatestTrack");
        assertThat(unknown.statusCode()).isEqualTo(501);
        assertThat(unknown.body()).contains("MethodNotImplemented", "Did you mean dev.weir.music.getLatestTracks?");
        assertThat(Client.get(client.api() + "/xrpc/getLatestTracks").body()).contains("is called NAMESPACE.NAME");
        assertThat(unknown.headers().allValues("Access-Control-Allow-Origin")).containsExactly("*");

        HttpRequest.Builder request = HttpRequest.newBuilder(Urls.xrpc(client.api(), "dev.weir.music.getLatestTracks"));
        assertThat(Client.send(request.POST(HttpRequest.BodyPublishers.ofString("{}")))
                        .statusCode())
                .isEqualTo(405);
        HttpResponse<String> preflight = Client.send(request.method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .header("Access-Control-Request-Headers", "authorization"));
        assertThat(preflight.statusCode()).isEqualTo(204);
        assertThat(preflight.headers().allValues("Access-Control-Allow-Headers"))
                .containsExactly("authorization");
        assertThat(Client.get(client.api() + "/records").statusCode())
                .as("admin routes are not public")
                .isEqualTo(404);
    }

    @Test
    void recordsAreListedOnceAcrossAppsAndPagesAndCanBeFiltered() {
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.put("app.yaml", "tables: {songs: fm.plyr.track}");
        start(TestWeir.music(), new AppFiles("second", files));
        for (int commit = 0; commit < 6; commit++) {
            net.commit(
                    ana,
                    IntStream.range(0, 200)
                            .mapToObj(i -> Write.put(net.newPath(TRACK), track("t" + i)))
                            .toArray(Write[]::new));
        }
        RecordUri track = addTrack(bo, "song");
        RecordUri like = like(bo, track);
        sync();
        Function<String, Set<String>> filtered =
                query -> Client.cidsOf(Json.lines(Client.ok(Client.get(client.admin() + "/records?" + query))))
                        .keySet();
        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(filtered.apply("did=" + bo)).containsOnly(track.toString(), like.toString());
        assertThat(filtered.apply("did=" + bo + "&collection=" + TRACK)).containsOnly(track.toString());
        assertThat(filtered.apply("did=" + bo.value().substring(0, 20))).isEmpty();
        assertThat(filtered.apply("collection=com.example.none")).isEmpty();
        assertThat(Client.get(client.admin() + "/records?did=ana").body()).contains("The parameter did");
        assertThat(Client.get(client.admin() + "/records?collections=a.b.c").statusCode())
                .isEqualTo(400);
    }

    @Test
    void aStartWithNoAppNamedLeavesAUsersCopyOfABundledOneAlone() {
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.merge("app.yaml", "  mine: {list: track}\n", String::concat);
        start(new AppFiles("music", files));
        start();
        assertThat(client.items("mine")).isEmpty();
    }

    @Test
    void probesAnswerAndEveryMetricHasThePrefix() {
        addTrack(ana, "song");
        sync();
        assertThat(Client.ok(Client.get(client.admin() + "/health"))).isEqualTo("{\"alive\":true}");
        assertThat(Client.ok(Client.get(client.admin() + "/ready"))).isEqualTo("{\"ready\":true}");
        assertThat(client.metric("weir_commits_verified_total")).isOne();
        assertThat(Client.ok(Client.get(client.admin() + "/metrics")).lines())
                .allMatch(line -> line.matches("(# (HELP|TYPE) )?weir_.*"));
    }
}

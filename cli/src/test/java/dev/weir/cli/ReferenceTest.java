package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.sync.Envelope;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Recording;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.Backfill;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Weir against what others have made: recorded traffic, Bluesky's signing code, and Bluesky's PDS. */
class ReferenceTest {
    @TempDir
    Path folder;

    @Test
    void productionFramesVerifyAndGiveWhatJetstreamGave() throws IOException {
        String capture = "data/real/relay-2026-07/";
        List<Bytes> frames = ReferenceData.frames(capture + "frames.bin").stream()
                .map(Bytes::wrap)
                .toList();
        JsonNode documents = Json.parse(ReferenceData.text(capture + "dids.json"));
        Map<String, String> files = new HashMap<>(Map.of(
                "app.yaml",
                "tables: {likes: app.bsky.feed.like, reposts: app.bsky.feed.repost, follows: app.bsky.graph.follow}"));
        for (String name : List.of("feed/like", "feed/repost", "graph/follow")) {
            files.put("lexicons/" + name + ".json", ReferenceData.text("data/lexicons/app/bsky/" + name + ".json"));
        }
        List<JsonNode> expected = new ArrayList<>();
        for (JsonNode event : Json.lines(ReferenceData.text(capture + "jetstream.jsonl"))) {
            JsonNode commit = event.get("commit");
            String uri = "at://%s/%s/%s"
                    .formatted(
                            event.get("did").asText(),
                            commit.get("collection").asText(),
                            commit.get("rkey").asText());
            expected.removeIf(record -> record.get("uri").asText().equals(uri));
            if (commit.has("record")) {
                expected.add(Json.MAPPER.valueToTree(
                        Map.of("uri", uri, "cid", commit.get("cid"), "value", commit.get("record"))));
            }
        }

        try (TestNetwork net = new TestNetwork();
                TestWeir weir = new TestWeir()) {
            net.intercept(request -> TestNetwork.isSubscription(request)
                    ? Recording.play(frames)
                    : localDocument(documents, request, net));
            Client client = weir.start(TestWeir.settingsFor(net.url()), new AppFiles("bluesky", files));
            client.awaitCaughtUp(Envelope.peek(frames.get(frames.size() - 1)).seq());
            assertThat(client.status().at("/ingest/verifiedCommits").intValue()).isEqualTo(67);
            assertThat(client.records()).containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    @Test
    void aLabCorpusEndsExactThroughDroppedConnections() throws IOException {
        Path lab = ReferenceData.path("firehose-lab/lab");
        Path corpus = folder.resolve("corpus");
        Program generator = Program.start(
                folder, lab, "generate", "--out", corpus, "--seed", 7, "--repos", 50, "--commits", 1000, "--no-check");
        assertThat(generator.awaitExit()).as(generator.output()).isZero();
        JsonNode status = assertEndsExact(corpus, Backfill.OFF, "--drop-every", 150);
        assertThat(status.at("/ingest/refusals")).isEmpty();
        assertThat(status.at("/lab/subscriptions").intValue()).isGreaterThan(6);
        assertThat(status.at("/lab/getRepoCalls").intValue()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"ALL,100000", "OFF,100000", "SEEN,300"})
    void aCorpusWithFaultsEndsExact(Backfill backfill, int rate) throws IOException {
        assertEndsExact(
                Path.of(System.getProperty(
                        "weir.corpus",
                        ReferenceData.path("firehose-lab/corpora/small").toString())),
                backfill,
                rate > 300 ? new Object[0] : new Object[] {"--rate", rate});
    }

    @ParameterizedTest
    @EnumSource
    void theCaptureOfARealPdsEndsExact(Backfill backfill) throws IOException {
        String capture = "testnet/capture/";
        List<Bytes> frames = ReferenceData.frames(capture + "frames.bin").stream()
                .map(Bytes::wrap)
                .toList();
        JsonNode documents = Json.parse(ReferenceData.text(capture + "dids.json"));
        Path repos = ReferenceData.path(capture + "repos");
        Map<String, Bytes> cars = new HashMap<>();
        try (Stream<Path> files = Files.list(repos)) {
            for (Path file : files.toList()) {
                Bytes car = Bytes.wrap(Files.readAllBytes(file));
                cars.put(Car.decode(car).commit().did().value(), car);
            }
        }
        try (TestNetwork net = new TestNetwork();
                TestWeir weir = new TestWeir()) {
            net.intercept(request -> switch (request.path().replaceFirst(".*\\.", "")) {
                case "subscribeRepos" -> Recording.play(frames);
                case "getRepo" ->
                    Optional.ofNullable(cars.get(request.all("did").get(0)))
                            .map(TestNetwork::car)
                            .orElse(null);
                case "listReposByCollection" ->
                    Response.json(
                            200,
                            MapValue.builder()
                                    .put(
                                            "repos",
                                            cars.keySet().stream()
                                                    .map(did -> Json.record("{'did':'%s'}", did))
                                                    .toList())
                                    .build());
                case "resolveHandle" ->
                    documents
                            .valueStream()
                            .filter(document -> document.at("/alsoKnownAs/0")
                                    .asText()
                                    .equals("at://" + request.all("handle").get(0)))
                            .map(document -> Response.json(
                                    200,
                                    Json.record(
                                            "{'did':'%s'}", document.get("id").asText())))
                            .findFirst()
                            .orElse(null);
                default -> localDocument(documents, request, net);
            });
            Client client = weir.start(TestWeir.settingsFor(net.url(), backfill), TestWeir.music());
            client.awaitCaughtUp(Envelope.peek(frames.get(frames.size() - 1)).seq());
            List<JsonNode> expected = Json.lines(ReferenceData.text(capture + "expected.jsonl"));
            assertThat(musicOf(client.records())).isEqualTo(musicOf(expected)).isNotEmpty();
            for (JsonNode track : client.items("getLatestTracks")) {
                client.likes(track.get("uri").asText());
                assertThat("at://" + track.at("/author/handle").asText())
                        .isEqualTo(documents
                                .get(track.at("/author/did").asText())
                                .at("/alsoKnownAs/0")
                                .asText());
            }
        }
    }

    private static Response localDocument(JsonNode documents, Request request, TestNetwork net) {
        ObjectNode document = (ObjectNode) documents.get(request.path().substring(1));
        if (document == null) {
            return null;
        }
        ObjectNode local = document.deepCopy();
        local.withObject("/service/0").put("serviceEndpoint", net.url().toString());
        return Response.of(200, "application/json", Bytes.wrap(local.toString().getBytes(UTF_8)));
    }

    private static Map<String, String> musicOf(List<JsonNode> records) {
        return Client.cidsOf(records.stream()
                .filter(line -> line.get("uri").asText().split("/")[3].startsWith("fm.plyr."))
                .toList());
    }

    /** Returns the last status, with the lab's figures under {@code lab}. */
    private JsonNode assertEndsExact(Path corpus, Backfill backfill, Object... options) throws IOException {
        JsonNode expected = Json.parse(Files.readString(corpus.resolve("expected.json")));
        Stream<Object> serve = Stream.of(ReferenceData.path("firehose-lab/lab"), "serve", corpus, "--port", 0);
        try (Program relay = Program.start(
                        folder, Stream.concat(serve, Stream.of(options)).toArray());
                TestWeir weir = new TestWeir()) {
            URI url = URI.create("http://127.0.0.1:" + relay.awaitMatch("127\\.0\\.0\\.1:(\\d+)\""));
            Client client = weir.start(TestWeir.settingsFor(url, backfill), TestWeir.music());
            client.awaitCaughtUp(expected.get("lastSeq").longValue());

            assertThat(musicOf(client.records()))
                    .isEqualTo(musicOf(Json.lines(Files.readString(corpus.resolve("expected.jsonl")))));
            List<JsonNode> tracks = client.items("getLatestTracks");
            assertThat(tracks).hasSize(expected.get("tracks").size()).isNotEmpty();
            for (JsonNode track : tracks) {
                String uri = track.get("uri").asText();
                JsonNode counts = expected.get("tracks").get(uri);
                assertThat(client.likes(uri)).isEqualTo(counts.get("likes").intValue());
                assertThat(track.get("commentCount")).isEqualTo(counts.get("comments"));
                assertThat(track.at("/author/handle"))
                        .isEqualTo(expected.get("accounts")
                                .get(track.at("/author/did").asText())
                                .get("handle"));
            }
            return ((ObjectNode) client.status())
                    .set("lab", Json.parse(Client.get(url + "/stats").body()));
        }
    }
}

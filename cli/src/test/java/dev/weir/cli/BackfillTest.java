package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NotesApp;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.server.NetworkRoutes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding accounts, and getting their history from hosts that limit, fail and stall. */
class BackfillTest extends Scenario {
    private final TestNetwork otherHost = new TestNetwork(net.network);

    @AfterEach
    void stopOtherHost() {
        otherHost.close();
    }

    private void moveToOtherHost(Did did) {
        net.intercept(
                request -> request.path().equals("/" + did) ? net.documentWithPds(request, otherHost.url()) : null);
    }

    @ParameterizedTest
    @CsvSource({"ALL,new;unlisted;old", "SEEN,new;old", "OFF,new"})
    void eachModeFetchesWhatItSays(Backfill mode, String expected) {
        unheardTrack(ana, "old");
        unheardTrack(bo, "unlisted");
        addTrack(ana, "new");
        start(mode);
        sync();
        assertThat(titles()).containsExactlyInAnyOrder(expected.split(";"));
        long fetches = net.calls("getRepo");
        start(mode);
        sync();
        assertThat(net.calls("getRepo")).as("a restart fetches nothing again").isEqualTo(fetches);
        assertThat(weir("backfill").succeeded()).contains("None is waiting");
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    @Test
    void historyComesWhenALaterStartWantsIt() {
        unheardTrack(ana, "old");
        addTrack(ana, "new");
        sync();
        start(Backfill.SEEN);
        sync();
        assertThat(titles()).containsExactly("new", "old");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void e1ALimitedHostWaitsWhileOthersGoOn(boolean namesATime) {
        unheardTrack(ana, "limited");
        unheardTrack(bo, "free");
        moveToOtherHost(ana);
        Instant reset = Instant.ofEpochSecond(Instant.now().getEpochSecond() + 6);
        List<Instant> calls = new CopyOnWriteArrayList<>();
        otherHost.intercept(request -> {
            calls.add(Instant.now());
            Response refusal = Response.of(429, "text/html", Bytes.wrap("<h1>Slow down</h1>".getBytes(UTF_8)));
            return calls.size() > 1
                    ? null
                    : namesATime ? refusal.withHeader("RateLimit-Reset", "" + reset.getEpochSecond()) : refusal;
        });
        start(Backfill.ALL);
        assertThat(awaitFailure()).contains("429");
        assertThat(client.status().at("/backfill/pausedHosts/0/host").asText())
                .isEqualTo(otherHost.url().toString());
        awaitExact();
        assertThat(calls).hasSize(2);
        assertThat(calls.get(1))
                .isAfterOrEqualTo(namesATime ? reset : calls.get(0).plusSeconds(2));
        assertThat(Instant.parse(client.query("getArtistTracks", "actor", bo)
                        .at("/items/0/indexedAt")
                        .asText()))
                .isBefore(calls.get(1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void e6AndE11AHostThatHangsOrTricklesTimesOutAndHoldsUpNobody(boolean trickles) {
        unheardTrack(ana, "slow");
        unheardTrack(bo, "history");
        moveToOtherHost(ana);
        StopSignal release = new StopSignal();
        otherHost.intercept(request -> {
            if (!trickles) {
                release.await();
            }
            return release.isRaised()
                    ? null
                    : Response.streamed("application/vnd.ipld.car", out -> {
                        do {
                            out.write(1);
                            out.flush();
                        } while (release.pause(Duration.ofSeconds(1)));
                    });
        });
        start(Backfill.ALL);
        Client.eventually().until(() -> otherHost.calls("getRepo") == 1);
        addTrack(bo, "live");
        Client.eventually().until(() -> titles().equals(List.of("live", "history")));
        assertThat(awaitFailure()).contains("timed out", otherHost.url().getAuthority());
        assertThat(weir("status").succeeded()).contains("Failing   " + ana);
        release.raise();
        awaitExact();
    }

    @Test
    void e7AnAccountThatTheListingOmitsGetsItsHistoryWithItsFirstLike() {
        net.intercept("listReposByCollection", request -> Response.json(200, Json.record("{'repos':[]}")));
        RecordUri old = unheardTrack(ana, "old");
        start(Backfill.ALL);
        sync();
        assertThat(titles()).isEmpty();
        like(ana, old);
        sync();
        assertThat(client.likes(old)).isOne();
    }

    @Test
    void e8EachCollectionIsListedPageByPage() {
        RecordUri track = unheardTrack(ana, "song");
        List<Did> likers =
                IntStream.range(0, 5).mapToObj(n -> net.signUp("liker" + n)).toList();
        likers.forEach(liker -> net.quietly(new RecordUri(liker, net.newPath(LIKE)), about(track)));
        net.intercept("listReposByCollection", request -> {
            Map<String, List<String>> parameters = new HashMap<>(request.parameters());
            parameters.put("limit", List.of("2"));
            return new NetworkRoutes(net.network)
                    .handle(new Request("GET", request.path(), parameters, Map.of(), request.body()));
        });
        start(Backfill.ALL);
        sync();
        assertThat(client.likes(track)).isEqualTo(5);
        assertThat(Json.each(client.query("getLikes", "uri", track), "/author/handle"))
                .allMatch(handle -> handle.startsWith("liker"));
    }

    @Test
    void e10AFailureShowsInStatusMetricsAndWhyAndIsRetried() {
        RecordUri track = unheardTrack(ana, "song");
        net.intercept("getRepo", request -> new HttpError(500, "InternalServerError", "oops").toResponse());
        start(Backfill.ALL);
        assertThat(awaitFailure()).contains("getRepo", "500");
        sync(); // an account that waits to retry does not count
        assertThat(client.metric("weir_resync_failures_total{reason=\"call\"}")).isPositive();
        Client.eventually().until(() -> client.metric("weir_resync_queue{state=\"waiting\"}") == 1);
        Client.eventually()
                .untilAsserted(() -> assertThat(weir("why", track).succeeded())
                        .contains("waiting for a backfill", "The next attempt is at", "answered 500"));
        net.intercept(request -> null);
        awaitExact();
    }

    @ParameterizedTest
    @CsvSource({"400,true", "404,true", "501,true", "500,false", "403,false"})
    void listReposIsUsedOnlyWhereTheRelayLacksTheBetterListing(int status, boolean fallsBack) {
        unheardTrack(ana, "song");
        net.quietly(
                new RecordUri(bo, RepoPath.parse("app.bsky.actor.profile/self")),
                Json.record("{'displayName':'Not a musician'}"));
        net.intercept("listReposByCollection", request -> new HttpError(status, "No", "no").toResponse());
        // A listed account stays tracked if the stream speaks of it meanwhile, as the frames of its sign-up would.
        OptionalLong now = OptionalLong.of(net.network.lastSeq());
        client = weir.start(TestWeir.with(IngestSettings.of(net.url(), now, Backfill.ALL)), TestWeir.music());
        client.awaitCaughtUp(0);
        assertThat(net.calls("listRepos")).isEqualTo(fallsBack ? 1 : 0);
        assertThat(client.records()).hasSize(fallsBack ? 1 : 0);
        assertThat(weir.sql("SELECT did FROM accounts")).doesNotContain(bo.value());
    }

    @Test
    void aLargeNetworkIsListedWholeOnlyWhenAsked() {
        unheardTrack(ana, "song");
        net.intercept(request -> {
            int page = request.find("cursor", Integer::parseInt).orElse(0);
            if (!request.path().endsWith("listRepos")) {
                return request.path().endsWith("ByCollection")
                        ? new HttpError(501, "MethodNotImplemented", "no").toResponse()
                        : null;
            }
            List<MapValue> repos = Collections.nCopies(1000, Json.record("{'did':'%s'}", page < 11 ? bo : ana));
            return Response.json(
                    200,
                    MapValue.builder()
                            .put("repos", repos)
                            .putText("cursor", page < 11 ? page + 1 : null)
                            .build());
        });
        start(Backfill.ALL);
        sync();
        assertThat(client.status().at("/backfill/listings/0/problem").asText()).contains("--backfill-everyone");
        assertThat(net.calls("getRepo")).isZero();
        client = weir.start(
                TestWeir.with(
                        TestWeir.settingsFor(net.url(), Backfill.ALL).ingest().listingEveryone(true)),
                TestWeir.music());
        sync();
        assertThat(titles()).containsExactly("song");
    }

    @Test
    void c13APdsOnLoopbackIsNeverCalledUnderThePublicPolicy() {
        unheardTrack(ana, "song");
        moveToOtherHost(ana);
        NetworkSettings local = TestWeir.settingsFor(net.url(), Backfill.ALL);
        client = weir.start(
                new NetworkSettings(
                        local.ingest(),
                        local.plc(),
                        local.handleResolver(),
                        null,
                        OutboundPolicy.PUBLIC,
                        local.downloads()),
                TestWeir.music());
        assertThat(awaitFailure()).contains("--outbound public does not allow");
        assertThat(otherHost.requests).isEmpty();
    }

    @Test
    void a13BytesLinksAndBlobsAreTheSameByBackfillAsLive() {
        MapValue record = with(
                track("same"),
                "parts",
                Json.record(
                        "{'bytes':{'$bytes':'AAEC/w'},'link':{'$link':'%s'},'blob':{'$type':'blob','ref':{'$link':'%1$s'},'mimeType':'a/b','size':9}}",
                        SOME_CID));
        RecordUri old = net.quietly(new RecordUri(ana, net.newPath(TRACK)), record);
        RecordUri live = net.create(bo, TRACK, record);
        start(Backfill.ALL);
        sync();
        assertThat(view(old).get("record")).isEqualTo(view(live).get("record"));
    }

    @Test
    void e2ALargeRepositoryInAnyBlockOrderCompletesUnderASmallHeap(@TempDir Path folder) throws IOException {
        List<Write> writes = IntStream.range(0, 128_000)
                .mapToObj(n -> Write.put(net.newPath(NotesApp.NOTE), NotesApp.text(n + "x".repeat(180))))
                .toList();
        net.network.commitUnannounced(ana, writes, Instant.now());
        Car car = Car.decode(net.export(ana));
        Bytes shuffled = Car.encode(car.root(), new TreeMap<>(car.blocks()));
        assertThat(shuffled.length()).isGreaterThan(45_000_000);
        net.intercept("getRepo", request -> TestNetwork.car(shuffled));
        NotesApp app = NotesApp.in(folder.resolve("notes")).yaml(NotesApp.YAML + "  countNotes: {count: note}\n");
        Stream<Object> words =
                Stream.concat(Stream.of(weir.runCommand(net.url(), Backfill.ALL)), Stream.of("--app", app));
        try (Program small = Program.weir(folder, "96m", words.toArray())) {
            small.client().awaitCaughtUp(net.network.lastSeq());
            assertThat(small.client()
                            .query("test.notes.countNotes")
                            .get("value")
                            .intValue())
                    .isEqualTo(128_000);
        }
    }
}

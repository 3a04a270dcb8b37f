package dev.weir.cli.blobs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The blob proxy and the addresses in views, on one instance with the music and blog apps. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BlobTest {
    private static final String TRACK = "fm.plyr.track";
    private static final String NOT_FOUND = "404 BlobNotFound";
    private static final int LIMIT = 600_000;

    private final TestNetwork net = new TestNetwork();
    private final TestWeir weir = new TestWeir();
    private final Did ana = net.signUp("ana");
    private final Did bo = net.signUp("bo");
    private final Random random = new Random(1);
    private Client client;

    /** A file on the network's PDS. */
    private record Blob(byte[] content, MapValue reference) {
        Cid cid() {
            return Cid.ofBlob(Bytes.wrap(content));
        }
    }

    @BeforeAll
    void start() {
        client = weir.useOptions("--max-blob-size", LIMIT, "--blob-cache-size", "8MiB")
                .start(TestWeir.settingsFor(net.url()), TestWeir.music(), blogWithFiles());
    }

    private static AppFiles blogWithFiles() {
        AppFiles blog = Bundled.apps().get("blog");
        Map<String, String> files = new HashMap<>(blog.files());
        files.put(
                AppFiles.APP_FILE,
                blog.appFile().replace("of: entries", "of: entries\n    fields: {files: {media: 'blobs[].blobref'}}"));
        return new AppFiles("blog", files);
    }

    @AfterEach
    void mendTheNetwork() {
        net.intercept(request -> null);
    }

    @AfterAll
    void stop() {
        weir.close();
        net.close();
    }

    private Blob blob(int size, String type) {
        byte[] content = new byte[size];
        random.nextBytes(content);
        return new Blob(content, net.network.blobs().add(Bytes.wrap(content), type));
    }

    private Blob sound() {
        return blob(1000, "audio/mpeg");
    }

    private static MapValue track(String more, Object... values) {
        return Json.record(
                "{'title':'T','artist':'A','fileType':'mp3','createdAt':'2025-06-01T12:00:00.000Z'" + more + "}",
                values);
    }

    private static MapValue with(MapValue record, String field, Blob blob) {
        return record.toBuilder().put(field, blob.reference()).build();
    }

    private RecordUri publish(Did did, MapValue track) {
        RecordUri uri = net.create(did, TRACK, track);
        sync();
        return uri;
    }

    private RecordUri publish(Did did, Blob audio) {
        return publish(did, with(track(""), "audioBlob", audio));
    }

    private void sync() {
        client.awaitCaughtUp(net.network.lastSeq());
    }

    private String url(Did did, Blob blob) {
        return client.api() + "/blob/" + did + '/' + blob.cid();
    }

    private String outcome(Did did, Blob blob) {
        return Served.get(url(did, blob)).outcome();
    }

    private JsonNode view(RecordUri track) {
        return client.query("getTrack", "uri", track);
    }

    private long fetches(Blob blob) {
        return net.requests.stream()
                .filter(request -> request.all("cid").contains(blob.cid().toString()))
                .count();
    }

    private double cached() {
        return client.metric("weir_blob_cache_bytes");
    }

    /** Keeps the network's answers to getBlob back until the future ends. */
    private CompletableFuture<Void> holdBack(TestNetwork host, Blob blob) {
        CompletableFuture<Void> gate = new CompletableFuture<>();
        host.intercept(
                "getBlob",
                request -> Response.after(gate, () -> Response.of(200, "audio/mpeg", Bytes.wrap(blob.content()))));
        return gate;
    }

    @Test
    void aTracksAudioIsServedWholeAndInRanges() {
        Blob audio = blob(LIMIT, "audio/mpeg");
        String url = view(publish(ana, audio)).get("audio").asText();
        assertThat(url).isEqualTo(url(ana, audio));
        String tag = "\"" + audio.cid() + '"';

        Served middle = Served.get(url, "Range", "bytes=1000-299999");
        assertThat(middle.status()).isEqualTo(206);
        assertThat(middle.header("Content-Range")).isEqualTo("bytes 1000-299999/600000");
        assertThat(middle.body()).isEqualTo(Arrays.copyOfRange(audio.content(), 1000, 300_000));

        Served whole = Served.get(url);
        assertThat(whole.body()).isEqualTo(audio.content());
        Map<String, String> headers = Map.of(
                "Content-Type", "audio/mpeg",
                "Content-Length", "600000",
                "ETag", tag,
                "Accept-Ranges", "bytes",
                "Cache-Control", "public, max-age=300",
                "Content-Security-Policy", "default-src 'none'; sandbox",
                "X-Content-Type-Options", "nosniff",
                "Access-Control-Allow-Origin", "*");
        Served head = Served.later("HEAD", url).join();
        headers.forEach((name, value) -> assertThat(List.of(whole.header(name), head.header(name)))
                .as(name)
                .containsOnly(value));
        assertThat(head.body()).isEmpty();

        Served beyond = Served.get(url, "Range", "bytes=600000-");
        assertThat(beyond.outcome()).isEqualTo("416 InvalidRange");
        assertThat(beyond.header("Content-Range")).isEqualTo("bytes */600000");
        assertThat(Served.get(url, "Range", "bytes=-1", "If-Range", tag).body()).hasSize(1);
        assertThat(Served.get(url, "Range", "bytes=-1", "If-Range", "W/" + tag).body())
                .hasSize(LIMIT);
        Served unchanged = Served.get(url, "If-None-Match", "\"other\", W/" + tag);
        assertThat(unchanged.status()).isEqualTo(304);
        assertThat(unchanged.header("Content-Length")).isNull();
        assertThat(Served.get(url, "If-None-Match", "\"other\"").status()).isEqualTo(200);
        assertThat(fetches(audio)).isEqualTo(1);
    }

    @Test
    void onlyWhatTheOwnersRecordNamesIsFetchedOrServed() {
        Blob audio = sound();
        assertThat(outcome(ana, audio)).isEqualTo(NOT_FOUND);
        publish(ana, with(Json.record("{'title':'It has no artist'}"), "audioBlob", audio));
        assertThat(outcome(ana, audio)).isEqualTo(NOT_FOUND);
        assertThat(fetches(audio)).isZero();

        RecordUri first = publish(ana, audio);
        RecordUri second = publish(ana, audio);
        assertThat(outcome(ana, audio)).isEqualTo("200");
        assertThat(outcome(bo, audio)).isEqualTo(NOT_FOUND);
        net.delete(first);
        sync();
        assertThat(outcome(ana, audio)).isEqualTo("200");
        net.put(second, track(""));
        sync();
        assertThat(outcome(ana, audio)).isEqualTo(NOT_FOUND);
        assertThat(Served.get(url(ana, audio), "If-None-Match", "*").outcome()).isEqualTo(NOT_FOUND);

        for (String path :
                List.of("", ana.value(), ana + "/x", "ana.test/" + audio.cid(), ana + "/" + audio.cid() + "/")) {
            assertThat(Served.get(client.api() + "/blob/" + path).outcome())
                    .as(path)
                    .isEqualTo("400 InvalidRequest");
        }
        assertThat(Served.later("POST", url(ana, audio)).join().status()).isEqualTo(405);
    }

    @Test
    void bytesThatDoNotMatchTheirCidAreNeitherServedNorKept() {
        Blob audio = sound();
        publish(ana, audio);
        byte[] flipped = audio.content().clone();
        flipped[999]++;
        for (byte[] wrong :
                List.of(flipped, Arrays.copyOf(audio.content(), 999), Arrays.copyOf(audio.content(), 1001))) {
            net.intercept("getBlob", request -> Response.of(200, "audio/mpeg", Bytes.wrap(wrong)));
            assertThat(outcome(ana, audio)).isEqualTo("502 BlobMismatch");
            assertThat(Served.get(url(ana, audio), "Range", "bytes=0-9").outcome())
                    .isEqualTo("502 BlobMismatch");
        }
        assertThat(client.metric("weir_blob_refusals_total{reason=\"mismatch\"}"))
                .isEqualTo(6);
        mendTheNetwork();
        assertThat(Served.get(url(ana, audio)).body()).isEqualTo(audio.content());
    }

    @Test
    void aFailingPdsIsNamedAndNotPestered() {
        Blob audio = sound();
        publish(ana, audio);
        net.intercept("getBlob", request -> new HttpError(500, "Oops", "").toResponse());
        assertThat(outcome(ana, audio)).isEqualTo("502 UpstreamFailure");
        net.intercept("getBlob", request -> new HttpError(400, "BlobNotFound", "").toResponse());
        for (int i = 0; i < 12; i++) {
            assertThat(outcome(ana, audio)).isEqualTo(NOT_FOUND);
        }
        assertThat(fetches(audio)).isEqualTo(8);
    }

    @Test
    void theSizeLimitGoesByTheBytesAndNotByTheClaim() {
        Blob large = blob(LIMIT + 1, "audio/mpeg");
        publish(
                ana,
                new Blob(
                        large.content(),
                        large.reference().toBuilder().put("size", 10).build()));
        assertThat(outcome(ana, large)).isEqualTo("502 BlobTooLarge");
        net.intercept("getBlob", request -> Response.streamed("audio/mpeg", out -> out.write(large.content())));
        Served endless = Served.get(url(ana, large));
        assertThat(endless.outcome()).isEqualTo("502 BlobTooLarge");
        assertThat(endless.text()).contains("--max-blob-size");
    }

    @Test
    void manyShareOneFetchAndASlowHostHoldsUpNoOther() {
        try (TestNetwork slow = new TestNetwork(net.network)) {
            Did cy = net.signUp("cy");
            net.intercept(
                    request -> request.path().endsWith(cy.value()) ? net.documentWithPds(request, slow.url()) : null);
            Blob audio = sound();
            Blob other = sound();
            net.create(ana, TRACK, with(track(""), "audioBlob", other));
            publish(cy, audio);
            CompletableFuture<Void> gate = holdBack(slow, audio);
            List<CompletableFuture<Served>> waiting = Stream.generate(() -> Served.later("GET", url(cy, audio)))
                    .limit(40)
                    .toList();
            Client.eventually().until(() -> slow.calls("getBlob") > 0);

            assertThat(Served.get(url(ana, other)).body()).isEqualTo(other.content());
            assertThat(waiting).noneMatch(CompletableFuture::isDone);
            gate.complete(null);
            assertThat(waiting)
                    .allSatisfy(served -> assertThat(served.join().body()).isEqualTo(audio.content()));
            assertThat(slow.calls("getBlob")).isEqualTo(1);
        }
    }

    @Test
    void aHostThatAsksForAPauseGetsOne() {
        try (TestNetwork tired = new TestNetwork(net.network)) {
            Did di = net.signUp("di");
            net.intercept(
                    request -> request.path().endsWith(di.value()) ? net.documentWithPds(request, tired.url()) : null);
            tired.intercept(
                    "getBlob",
                    request -> new HttpError(429, "RateLimitExceeded", "")
                            .toResponse()
                            .withHeader("Retry-After", "120"));
            Blob audio = sound();
            publish(di, audio);
            assertThat(List.of(outcome(di, audio), outcome(di, audio))).containsOnly("503 ServiceUnavailable");
            assertThat(tired.calls("getBlob")).isEqualTo(1);
        }
    }

    @Test
    void aDeleteThatOvertakesTheFetchWins() {
        Blob audio = sound();
        RecordUri track = publish(ana, audio);
        CompletableFuture<Void> gate = holdBack(net, audio);
        CompletableFuture<Served> waiting = Served.later("GET", url(ana, audio));
        Client.eventually().until(() -> fetches(audio) > 0);
        net.delete(track);
        sync();
        gate.complete(null);
        assertThat(waiting.join().outcome()).isEqualTo(NOT_FOUND);
    }

    @Test
    void c4AnInactiveAccountsBlobsGoAndComeBack() {
        Did ed = net.signUp("ed");
        Blob audio = sound();
        Blob picture = blob(100, "image/png");
        RecordUri track = publish(ed, audio);
        net.put(
                new RecordUri(ed, RepoPath.parse("app.bsky.actor.profile/self")),
                with(Json.record("{'displayName':'Ed'}"), "avatar", picture));
        sync();
        assertThat(view(track).at("/author/avatar").asText()).isEqualTo(url(ed, picture));
        assertThat(List.of(outcome(ed, audio), outcome(ed, picture))).containsOnly("200");

        net.setStatus(ed, AccountStatus.DEACTIVATED);
        sync();
        assertThat(List.of(outcome(ed, audio), outcome(ed, picture))).containsOnly(NOT_FOUND);
        net.setStatus(ed, AccountStatus.ACTIVE);
        sync();
        assertThat(List.of(outcome(ed, audio), outcome(ed, picture))).containsOnly("200");
    }

    @Test
    void aTakedownEmptiesTheCacheThoughNobodyAsks() {
        Blob audio = blob(LIMIT, "audio/mpeg");
        RecordUri track = publish(ana, audio);
        assertThat(outcome(ana, audio)).isEqualTo("200");
        double before = cached();

        assertThat(Outcome.of("takedown", track, "--reason", "Copied", "--admin", client.admin())
                        .status())
                .isZero();
        Client.eventually().until(() -> cached() <= before - LIMIT);
        assertThat(outcome(ana, audio)).isEqualTo(NOT_FOUND);
        Outcome.of("takedown", "--undo", track, "--admin", client.admin());
        assertThat(outcome(ana, audio)).isEqualTo("200");
        assertThat(fetches(audio)).isEqualTo(2);
    }

    @Test
    void aDraftsBlobIsForItsAuthorAloneEvenOnceItIsCached() {
        Blob picture = blob(100, "image/png");
        MapValue draft = Json.record(
                "{'content':'Soon','visibility':'author','blobs':[{'blobref':%s}]}",
                DataJson.toText(picture.reference()));
        RecordUri entry = net.create(ana, "com.whtwnd.blog.entry", draft);
        sync();
        String url = url(ana, picture);
        String method = "com.atproto.sync.getBlob";

        Served own = Served.get(url, "Authorization", "Bearer " + client.token(ana, "ana", method));
        assertThat(own.body()).isEqualTo(picture.content());
        assertThat(own.header("Cache-Control")).isEqualTo("private, no-store");
        assertThat(Served.get(url).outcome()).isEqualTo(NOT_FOUND);
        assertThat(Served.get(url, "Authorization", "Bearer " + client.token(bo, "bo", method))
                        .outcome())
                .isEqualTo(NOT_FOUND);

        net.put(entry, draft.toBuilder().put("visibility", "public").build());
        sync();
        assertThat(Served.get(url).header("Cache-Control")).startsWith("public");
        assertThat(fetches(picture)).isEqualTo(1);
        assertThat(client.query("dev.weir.blog.getEntry", "actor", ana, "rkey", entry.rkey())
                        .get("files"))
                .map(JsonNode::asText)
                .containsExactly(url);
    }

    @Test
    void whatABrowserCouldRunIsADownload() {
        List<Blob> blobs = Stream.of("text/html", "image/svg+xml", "audio/x-mpegurl", "image/png\r\nX-Evil: 1", "*/*")
                .map(type -> blob(50, type))
                .toList();
        Blob empty = blob(0, "Audio/OGG; codecs=opus");
        publish(
                ana,
                with(track(""), "more", empty).toBuilder()
                        .put("extras", blobs.stream().map(Blob::reference).toList())
                        .build());
        for (Blob blob : blobs) {
            Served served = Served.get(url(ana, blob));
            assertThat(served.body()).isEqualTo(blob.content());
            assertThat(served.header("Content-Type")).isEqualTo("application/octet-stream");
            assertThat(served.header("Content-Disposition")).startsWith("attachment");
        }
        Served nothing = Served.get(url(ana, empty));
        assertThat(nothing.header("Content-Type")).isEqualTo("audio/ogg");
        assertThat(nothing.body()).isEmpty();
    }

    @Test
    void a7ALegacyBlobIsServed() {
        Blob audio = sound();
        RecordUri track = publish(ana, track(",'audioBlob':{'cid':'%s','mimeType':'audio/mpeg'}", audio.cid()));
        assertThat(Served.get(view(track).get("audio").asText()).body()).isEqualTo(audio.content());
    }

    @Test
    void a14ViewsGiveTheProxyElseAListedOriginElseNothing() {
        String listed = "https://audio.plyr.fm/a.mp3";
        Blob audio = sound();
        Blob gated = sound();
        RecordUri both = net.create(ana, TRACK, with(track(",'audioUrl':'%s'", listed), "audioBlob", audio));
        RecordUri own =
                net.create(ana, TRACK, track(",'audioUrl':'%s','imageUrl':'https://images.plyr.fm/a.png'", listed));
        RecordUri script =
                net.create(ana, TRACK, track(",'audioUrl':'javascript:alert(1)','imageUrl':'data:text/html,x'"));
        RecordUri elsewhere = net.create(ana, TRACK, track(",'audioUrl':'https://audio.example/a.mp3'"));
        RecordUri locked =
                publish(ana, with(track(",'audioUrl':'%s','supportGate':{'type':'any'}", listed), "audioBlob", gated));

        assertThat(view(both).get("audio").asText()).isEqualTo(url(ana, audio));
        assertThat(view(own).get("audio").asText()).isEqualTo(listed);
        assertThat(view(own).get("cover").asText()).isEqualTo("https://images.plyr.fm/a.png");
        for (RecordUri track : List.of(script, elsewhere, locked)) {
            assertThat(view(track).fieldNames()).toIterable().doesNotContain("audio", "cover");
        }
        assertThat(outcome(ana, gated)).isEqualTo(NOT_FOUND);
    }
}

package dev.weir.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.live.Listener.Transport;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.signin.FakePds;
import dev.weir.cli.signin.Visitor;
import dev.weir.lexicons.app.Bundled;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Subscriptions, on one instance with a second process for its API. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LiveTest {
    private static final String TRACK = "fm.plyr.track";
    private static final String LIKE = "fm.plyr.like";
    private static final Roles API = new Roles(Set.of(Roles.Role.API), null);
    private static final String TIME = "2025-06-01T12:00:00.000Z";

    private final TestNetwork net = new TestNetwork();
    private final TestWeir weir = new TestWeir();
    private final Did ana = net.signUp("ana");
    private final Did bo = net.signUp("bo");
    private final List<Listener> listeners = new ArrayList<>();
    private TestWeir second;
    private Client client;
    private Client other;

    @BeforeAll
    void start() {
        new FakePds(net);
        client = weir.start(
                TestWeir.settingsFor(net.url()),
                TestWeir.music(),
                Bundled.apps().get("blog"));
        second = weir.only(API);
        restartOther();
    }

    private void restartOther() {
        other = second.start(TestWeir.settingsFor(net.url()));
    }

    @AfterEach
    void hangUp() {
        listeners.forEach(Listener::close);
        listeners.clear();
        Client.eventually()
                .until(() ->
                        client.metric("weir_subscriptions_open") + client.metric("weir_subscriptions_distinct") == 0);
    }

    @AfterAll
    void stop() {
        second.close();
        weir.close();
        net.close();
    }

    private void sync() {
        client.awaitCaughtUp(net.network.lastSeq());
    }

    private static MapValue track(String title) {
        return Json.record("{'title':'%s','artist':'A','fileType':'mp3','createdAt':'%s'}", title, TIME);
    }

    private RecordUri like(Did did, RecordUri track) {
        Cid cid = Cid.ofBlob(Bytes.wrap(new byte[1]));
        return net.create(
                did, LIKE, Json.record("{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}", track, cid, TIME));
    }

    private Listener listen(Transport transport, URI url, String... headers) {
        listeners.add(Listener.open(transport, url, headers));
        return listeners.get(listeners.size() - 1);
    }

    private Listener subscribe(String query, Object... parameters) {
        return listen(Transport.EVENTS, Listener.of(client.url(query, parameters)));
    }

    private Listener subscribeAs(Did viewer, String name, String method, Object... parameters) {
        return listen(
                Transport.WEBSOCKET,
                Listener.of(client.url(method, parameters)),
                "Authorization",
                "Bearer " + client.token(viewer, name, method));
    }

    private record Call(String query, Object... parameters) {}

    /** The listeners are those of the calls, by one transport and then by the other. */
    private void resume(int index, List<Call> calls, Client at) {
        Call call = calls.get(index % calls.size());
        URI url = Listener.of(at.url(call.query(), call.parameters()));
        listeners.set(index, listeners.get(index).resume(Transport.values()[index / calls.size()], url));
    }

    private void awaitFreshAnswers(List<Call> calls) {
        sync();
        List<HttpResponse<String>> fresh = calls.stream()
                .map(call -> client.call(call.query(), call.parameters()))
                .toList();
        IntStream.range(0, listeners.size()).forEach(i -> listeners.get(i).reaches(fresh.get(i % fresh.size())));
    }

    @Test
    void aSubscriberThatIsCutAndResumesUnderLoadEndsWithWhatAFreshQueryHas() {
        Random random = new Random(6);
        List<Did> accounts = Stream.of("cy", "di", "ed", "flo").map(net::signUp).toList();
        List<RecordUri> tracks = new ArrayList<>();
        accounts.forEach(did -> tracks.add(net.create(did, TRACK, track("First 🎧"))));
        List<RecordUri> likes = new ArrayList<>();
        List<Call> calls = List.of(
                new Call("getLatestTracks", "limit", 12),
                new Call("getMostLiked", "limit", 5),
                new Call("getActivity"),
                new Call("getTopTracks", "period", "all"),
                new Call("getLikes", "uri", tracks.get(0)),
                new Call("getActorLikes", "actor", "di.test"),
                new Call("getArtist", "actor", accounts.get(2)),
                new Call("getTrack", "uri", tracks.get(1)),
                new Call("getTrackBatch", "uris", tracks.get(2), "uris", tracks.get(0), "uris", tracks.get(2)),
                new Call("searchTracks", "q", "edited"),
                new Call("countTracks"));
        for (Transport transport : Transport.values()) {
            calls.forEach(call -> listen(transport, Listener.of(client.url(call.query(), call.parameters())))
                    .next());
        }

        for (int step = 0; step < 120; step++) {
            Did did = accounts.get(random.nextInt(accounts.size()));
            RecordUri track = tracks.get(random.nextInt(random.nextBoolean() ? accounts.size() : tracks.size()));
            int roll = random.nextInt(10);
            if (roll < 2) {
                tracks.add(net.create(did, TRACK, track("Track " + step)));
            } else if (roll == 2) {
                net.put(track, track("Edited " + step));
            } else if (roll == 3 && net.cids().containsKey(track.toString())) {
                net.delete(track);
            } else if (roll < 6 && !likes.isEmpty()) {
                net.delete(likes.remove(random.nextInt(likes.size())));
            } else {
                likes.add(like(did, track));
            }
            if (step == 60) {
                restartOther();
                IntStream.range(0, listeners.size()).forEach(i -> resume(i, calls, other));
            } else if (step % 20 == 0) {
                sync(); // so that the writes cannot outrun all updates
            }
            int cut = random.nextInt(listeners.size());
            listeners.get(cut).take(random.nextInt(4));
            resume(cut, calls, step % 2 == 0 ? client : other);
        }
        awaitFreshAnswers(calls);
        net.setStatus(accounts.get(3), AccountStatus.DEACTIVATED);
        awaitFreshAnswers(calls);
        assertThat(listeners.stream()
                        .flatMap(listener -> listener.taken().stream())
                        .flatMap(message -> message.findValuesAsText("op").stream()))
                .contains("add", "remove", "replace", "move");
    }

    @Test
    void aLikeReplacesItsTrackAndACursorOutlivesTheTables() {
        Did gil = net.signUp("gil");
        RecordUri older = net.create(gil, TRACK, track("Older"));
        net.create(gil, TRACK, track("Newer"));
        sync();
        Listener tracks = subscribe("getArtistTracks", "actor", gil);
        assertThat(tracks.next().get("answer")).isEqualTo(client.query("getArtistTracks", "actor", gil));

        like(bo, older);
        JsonNode patch = tracks.next().get("patch");
        assertThat(patch).hasSize(1);
        assertThat(List.of(
                        patch.at("/0/op").asText(),
                        patch.at("/0/path").asText(),
                        patch.at("/0/value/likeCount").asText()))
                .containsExactly("replace", "/items/1", "1");

        Listener changes = listen(Transport.EVENTS, URI.create(client.admin() + "/changes?app=music"));
        Listener uncut = subscribe("getArtistTracks", "actor", gil);
        uncut.next();
        String before = changes.next().get("cursor").asText();
        Outcome.of("replay", "--app", "music", "--admin", client.admin()).succeeded();
        assertThat(changes.next().get("reason").asText()).isEqualTo("tables_replaced");
        assertThat(listen(Transport.EVENTS, URI.create(client.admin() + "/changes?app=music&since=" + before))
                        .next()
                        .get("type")
                        .asText())
                .isEqualTo("reload");

        URI url = Listener.of(client.url("getArtistTracks", "actor", gil));
        Listener resumed = tracks.resume(Transport.WEBSOCKET, url);
        listeners.add(resumed);
        assertThat(resumed.next().get("patch")).isEmpty();
        net.delete(older);
        assertThat(resumed.next().get("patch").toString()).isEqualTo("[{\"op\":\"remove\",\"path\":\"/items/1\"}]");
        assertThat(changes.next().get("type").asText()).isEqualTo("delete");
        uncut.reaches(client.call("getArtistTracks", "actor", gil));

        String cursor = resumed.taken().get(1).get("cursor").asText();
        assertThat(subscribe("getArtistTracks", "actor", gil, "cursor", cursor)
                        .next()
                        .get("patch")
                        .size())
                .as("a message's cursor, under the name that the protocol's streams have for it")
                .isOne();
        for (String bad : List.of("nonsense!", cursor.substring(0, cursor.length() - 16))) {
            assertThat(subscribe("getArtistTracks", "actor", gil, "since", bad)
                            .next()
                            .get("reason")
                            .asText())
                    .isEqualTo("bad_cursor");
        }
        net.create(gil, TRACK, track("Newest"));
        sync();
        assertThat(subscribe("getArtistTracks", "actor", gil, "limit", 1, "since", cursor)
                        .next()
                        .get("reason")
                        .asText())
                .isEqualTo("too_much_changed");
    }

    @Test
    void noViewerGetsAnothersStateOrDrafts() {
        String getTrack = "dev.weir.music.getTrack";
        String getMine = "dev.weir.blog.getMyEntries";
        String getEntry = "dev.weir.blog.getEntry";
        RecordUri track = net.create(ana, TRACK, track("Shared"));
        RecordUri draft = new RecordUri(ana, net.newPath("com.whtwnd.blog.entry"));
        Object[] entry = {"actor", ana, "rkey", draft.rkey()};
        sync();
        List<Listener> own = List.of(
                subscribeAs(ana, "ana", getTrack, "uri", track),
                subscribeAs(ana, "ana", getMine),
                subscribeAs(ana, "ana", getEntry, entry));
        List<Listener> others = List.of(
                subscribeAs(bo, "bo", getTrack, "uri", track),
                subscribe(getTrack, "uri", track),
                subscribeAs(bo, "bo", getMine),
                subscribeAs(bo, "bo", getEntry, entry),
                subscribe(getEntry, entry));

        RecordUri liked = like(ana, track);
        net.put(draft, Json.record("{'content':'Secret','visibility':'author','createdAt':'%s'}", TIME));
        sync();
        own.get(0).reaches(client.callAs(ana, "ana", getTrack, "uri", track));
        own.get(1).reaches(client.callAs(ana, "ana", getMine));
        own.get(2).reaches(client.callAs(ana, "ana", getEntry, entry));
        assertThat(own.get(0).taken().toString()).contains(liked.toString());
        assertThat(own.subList(1, 3))
                .allMatch(listener -> listener.taken().toString().contains("Secret"));
        URI mine = Listener.of(client.url(getMine));
        try (Listener withAnasCursor = own.get(1)
                .resume(Transport.EVENTS, mine, "Authorization", "Bearer " + client.token(bo, "bo", getMine))) {
            assertThat(withAnasCursor.next().get("patch").toString())
                    .isEqualTo("[{\"op\":\"remove\",\"path\":\"/items/0\"}]");
        }

        net.put(draft, Json.record("{'content':'Published','visibility':'public','createdAt':'%s'}", TIME));
        net.create(bo, "com.whtwnd.blog.entry", Json.record("{'content':'Mine','createdAt':'%s'}", TIME));
        sync();
        others.get(0).reaches(client.callAs(bo, "bo", getTrack, "uri", track));
        others.get(1).reaches(client.call(getTrack, "uri", track));
        others.get(2).reaches(client.callAs(bo, "bo", getMine));
        others.get(3).reaches(client.callAs(bo, "bo", getEntry, entry));
        others.get(4).reaches(client.call(getEntry, entry));
        assertThat(others.stream().map(Listener::taken).toList().toString())
                .contains("Published")
                .doesNotContain("Secret", liked.toString(), "viewerLike");
    }

    @Test
    void aTakedownLeavesStreamsAndTheirCountsUntilItIsUndone() {
        Did ida = net.signUp("ida");
        Did jo = net.signUp("jo");
        RecordUri track = net.create(ida, TRACK, track("Disputed"));
        like(jo, track);
        sync();
        Listener tracks = subscribe("getArtistTracks", "actor", ida);
        Listener changes = listen(Transport.EVENTS, URI.create(client.admin() + "/changes?app=music"));
        assertThat(tracks.next().at("/answer/items/0/likeCount").asInt()).isOne();
        changes.next();

        Outcome.of("takedown", jo, "--admin", client.admin()).succeeded();
        assertThat(tracks.next().at("/patch/0/value/likeCount").asText()).isEqualTo("0");
        Outcome.of("takedown", track, "--admin", client.admin()).succeeded();
        assertThat(tracks.next().at("/patch/0/op").asText()).isEqualTo("remove");
        Outcome.of("takedown", "--undo", track, "--admin", client.admin()).succeeded();
        assertThat(tracks.next().at("/patch/0/value/uri").asText()).isEqualTo(track.toString());

        assertThat(Stream.generate(changes::next)
                        .limit(3)
                        .map(change -> change.get("type").asText()
                                + ' '
                                + change.get("table").asText()))
                .containsExactly("hide likes", "hide tracks", "show tracks");
    }

    @Test
    void aCookiesStreamEndsAtSignOutAndIsNoOtherSites() {
        Visitor visitor = new Visitor(client.api()).signIn("music", "ana.test");
        RecordUri track = net.create(bo, TRACK, track("Liked"));
        RecordUri liked = like(ana, track);
        sync();
        URI url = Listener.of(other.url("getTrack", "uri", track));
        Listener own = listen(Transport.EVENTS, url, "Cookie", visitor.cookieHeader());
        Listener quiet = listen(
                Transport.WEBSOCKET,
                Listener.of(other.url("getLikes", "uri", liked)),
                "Cookie",
                visitor.cookieHeader());
        Listener foreign = listen(
                Transport.WEBSOCKET, url, "Cookie", visitor.cookieHeader(), "Origin", "https://elsewhere.example");
        assertThat(own.next().at("/answer/viewerLike").asText()).isEqualTo(liked.toString());
        assertThat(foreign.next().get("answer")).isEqualTo(client.query("getTrack", "uri", track));
        quiet.next();

        assertThat(visitor.post("/oauth/logout", "{}").statusCode()).isLessThan(400);
        net.put(track, track("Renamed"));
        for (Listener ended : List.of(own, quiet)) {
            assertThat(ended.next().get("status").asInt()).isEqualTo(401);
            assertThat(ended.next().get("type").asText()).isEqualTo("end");
        }
        assertThat(foreign.next().at("/answer/record/title").asText()).isEqualTo("Renamed");
    }

    @Test
    void aFullProcessRefusesUntilASeatIsFree() {
        try (TestWeir small = weir.only(API).useOptions("--max-subscriptions", 1)) {
            Client api = small.start(TestWeir.settingsFor(net.url()));
            URI url = Listener.of(api.url("countTracks"));
            try (Listener first = Listener.open(Transport.WEBSOCKET, url)) {
                first.next();
                HttpResponse<String> refusal = Client.get(url);
                assertThat(refusal.statusCode()).isEqualTo(503);
                assertThat(refusal.body()).contains("which is its limit");
                assertThat(api.call("countTracks").statusCode()).isEqualTo(200);
            }
            Client.eventually().until(() -> api.metric("weir_subscriptions_open") == 0);
            assertThat(listen(Transport.EVENTS, url).next().get("type").asText())
                    .isEqualTo("snapshot");
        }
    }

    @Test
    void aRequestIsRefusedAsItsQueryWouldBe() {
        for (URI url : List.of(
                client.url("getLikes"),
                client.url("getLatestTracks", "limit", 0),
                client.url("dev.weir.blog.getInbox"),
                client.url("nothing"))) {
            HttpResponse<String> refusal = Client.get(Listener.of(url));
            assertThat(refusal.statusCode())
                    .isGreaterThanOrEqualTo(400)
                    .isEqualTo(Client.get(url).statusCode());
            assertThat(refusal.body()).isEqualTo(Client.get(url).body());
        }
        assertThat(Client.get(Listener.of(client.url("countTracks", "x", "x".repeat(20_000))))
                        .body())
                .contains("may have 16384 characters");
        HttpRequest.Builder head = HttpRequest.newBuilder(Listener.of(client.url("countTracks")))
                .method("HEAD", HttpRequest.BodyPublishers.noBody());
        assertThat(Client.send(head).headers().firstValue("allow")).contains("GET");
    }
}

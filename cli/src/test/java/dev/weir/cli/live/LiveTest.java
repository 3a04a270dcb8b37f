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
import dev.weir.lexicons.app.Bundled;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.postgres.Database;
import java.net.URI;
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

/** Subscriptions and the stream of changes, on one instance with a second process for its API. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LiveTest {
    private static final String TRACK = "fm.plyr.track";
    private static final String LIKE = "fm.plyr.like";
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
        client = weir.start(
                TestWeir.settingsFor(net.url()),
                TestWeir.music(),
                Bundled.apps().get("blog"));
        second = weir.only(new Roles(Set.of(Roles.Role.API), null));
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

        for (int step = 0; step < 240; step++) {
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
            if (step == 120) {
                restartOther();
            } else if (step % 30 == 0) {
                sync(); // so that the writes cannot outrun all updates
            }
            int cut = random.nextInt(listeners.size());
            listeners.get(cut).take(random.nextInt(4));
            Call call = calls.get(cut % calls.size());
            URI url = Listener.of((step % 2 == 0 ? client : other).url(call.query(), call.parameters()));
            listeners.set(cut, listeners.get(cut).resume(Transport.values()[cut / calls.size()], url));
        }
        net.setStatus(accounts.get(3), AccountStatus.DEACTIVATED);
        sync();

        for (int i = 0; i < listeners.size(); i++) {
            Call call = calls.get(i % calls.size());
            listeners.get(i).reaches(client.call(call.query(), call.parameters()));
        }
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

        String cursor = resumed.taken().get(0).get("cursor").asText();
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
    void aBackendGetsEveryChangeWithItsRecordAndResumesAnywhere() {
        Did hal = net.signUp("hal");
        sync();
        Listener changes = listen(Transport.WEBSOCKET, URI.create(client.admin() + "/changes?app=music"));
        assertThat(changes.next().get("type").asText()).isEqualTo("ready");
        RecordUri track = net.create(hal, TRACK, track("One"));
        JsonNode created = changes.next();
        assertThat(List.of("type", "table", "uri", "cid").stream()
                        .map(field -> created.get(field).asText()))
                .containsExactly(
                        "create", "tracks", track.toString(), net.cids().get(track.toString()));
        net.put(track, track("Two"));
        assertThat(changes.next().at("/record/title").asText()).isEqualTo("Two");
        net.setStatus(hal, AccountStatus.DEACTIVATED);
        assertThat(changes.next().has("record")).isFalse();
        net.setStatus(hal, AccountStatus.ACTIVE);
        assertThat(changes.next().at("/record/title").asText()).isEqualTo("Two");
        sync();
        net.delete(track);
        changes.next();
        assertThat(changes.taken().stream().map(message -> message.get("type").asText()))
                .containsExactly("ready", "create", "update", "hide", "show", "delete");

        // More rows and more bytes than are read at once, with a cut in the middle of an entry.
        List<String> written = new ArrayList<>();
        for (int commit = 0; commit < 4; commit++) {
            Write[] writes = new Write[150];
            for (int i = 0; i < writes.length; i++) {
                RecordUri uri = new RecordUri(hal, net.newPath(TRACK));
                writes[i] = Write.put(
                        uri.path(),
                        track("Many").toBuilder()
                                .put("notes", "x".repeat(i == 0 ? 600_000 : 1))
                                .build());
                written.add(uri.toString());
            }
            net.commit(hal, writes);
        }
        sync();
        IntStream.range(0, 77).forEach(i -> changes.next());
        Listener resumed = changes.resume(Transport.EVENTS, URI.create(other.admin() + "/changes?app=music"));
        listeners.add(resumed);
        IntStream.rangeClosed(77, written.size()).forEach(i -> resumed.next());
        assertThat(resumed.taken().stream()
                        .skip(6)
                        .filter(message -> message.has("uri"))
                        .map(message -> message.get("uri").asText()))
                .containsExactlyElementsOf(written);

        try (Database database = weir.openForWriting()) {
            database.run(sql -> {
                sql.update("UPDATE changes SET made_at = made_at - interval '61 minutes'");
                ChangeJournal.prune(sql);
            });
        }
        URI late = URI.create(client.admin() + "/changes?app=music&since="
                + created.get("cursor").asText());
        assertThat(listen(Transport.EVENTS, late).next().get("reason").asText()).isEqualTo("cursor_too_old");
        assertThat(Client.get(client.admin() + "/changes?app=musik").body()).contains("No app", "music");
        assertThat(Client.get(client.admin() + "/changes?app=music&since=5").body())
                .contains("is no cursor");
        net.setStatus(hal, AccountStatus.DEACTIVATED); // to keep the other tests' lists small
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
    }
}

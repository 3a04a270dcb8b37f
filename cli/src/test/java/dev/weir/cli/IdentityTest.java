package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.network.Frame;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Handles, keys and account statuses. */
class IdentityTest extends Scenario {
    private String handleOn(RecordUri track) {
        return view(track).at("/author/handle").asText();
    }

    @Test
    void c1AnIdentityFrameWithoutAHandleBringsTheNewOne() {
        RecordUri track = addTrack(ana, "song");
        sync();
        assertThat(handleOn(track)).isEqualTo("ana.test");
        net.network.rename(ana, new Handle("anna.test"), Instant.now());
        sync();
        assertThat(handleOn(track)).isEqualTo("anna.test");
        assertThat(client.items("getArtistTracks", "actor", "anna.test")).hasSize(1);
        assertThat(client.items("getArtistTracks", "actor", "ana.test")).isEmpty();
    }

    @Test
    void c2AHandleThatLeadsElsewhereIsInvalidAndTheContentIsServed() {
        RecordUri track = addTrack(bo, "song");
        sync();
        net.network.rename(bo, new Handle("ana.test"), Instant.now());
        sync();
        assertThat(handleOn(track)).isEqualTo("handle.invalid");
        assertThat(client.items("getArtistTracks", "actor", "ana.test")).isEmpty();
    }

    @Test
    void c3AnOldHostCannotDeactivateAnAccountThatItsPdsCallsActive() {
        addTrack(ana, "song");
        net.network.send(Frame.account(ana, AccountStatus.DEACTIVATED, Instant.now()));
        sync();
        assertThat(titles()).containsExactly("song");
    }

    @Test
    void c4ADeactivatedAccountLeavesListsLinksAndCountsAndComesBack() {
        RecordUri track = addTrack(ana, "song");
        RecordUri own = addTrack(bo, "own");
        like(ana, own);
        RecordUri playlist = net.create(
                bo,
                "fm.plyr.list",
                with(
                        Json.record("{'listType':'playlist','createdAt':'%s'}", SOME_TIME),
                        "items",
                        new Value.Array(List.of(about(track), about(own)))));
        sync();
        Supplier<List<Object>> seen = () -> List.of(
                client.query("getLatestTracks"),
                client.query("getPlaylist", "uri", playlist),
                client.query("countTracks"),
                client.records());
        List<Object> before = seen.get();

        net.setStatus(ana, AccountStatus.DEACTIVATED);
        sync();
        assertThat(titles()).containsExactly("own");
        assertThat(client.likes(own)).isZero();
        assertThat(client.call("getTrack", "uri", track).body()).contains("NotFound");
        assertThat(client.call("getArtist", "actor", ana).body()).contains("NotFound");
        assertThat(client.query("countTracks").get("value").intValue()).isOne();
        JsonNode list = client.query("getPlaylist", "uri", playlist);
        assertThat(list.get("tracks"))
                .extracting(item -> item.get("uri").asText())
                .containsExactly(own.toString());
        assertThat(list.get("trackCount").intValue()).isOne();
        assertThat(client.cids()).containsOnlyKeys(own.toString(), playlist.toString());

        net.setStatus(ana, AccountStatus.ACTIVE);
        sync();
        assertThat(seen.get()).isEqualTo(before);
    }

    @Test
    void c5AKeyThatRotatesUnannouncedCostsOneLookUp() {
        addTrack(ana, "before");
        sync();
        net.requests.clear();
        net.network.rotateKey(
                ana, new PrivateKey(Curve.P256, TestNetwork.key("new").secret()));
        addTrack(ana, "after");
        sync();
        assertThat(titles()).containsExactly("after", "before");
        assertThat(net.requests)
                .filteredOn(request -> request.path().equals("/" + ana))
                .hasSize(1);
    }

    @Test
    void c11AFailedHandleLookUpIsRetriedByTheClock() {
        net.intercept(request -> request.path().endsWith("resolveHandle")
                ? HttpError.unavailable("down").toResponse()
                : null);
        RecordUri track = addTrack(ana, "song");
        sync();
        assertThat(handleOn(track)).isEqualTo("handle.invalid");
        net.intercept(request -> null);
        Client.eventually().until(() -> handleOn(track).equals("ana.test"));
    }

    @Test
    void aCompanionNamesItsAuthorButStartsNoTracking() {
        Stream.of(ana, bo)
                .forEach(did -> net.put(
                        new RecordUri(did, RepoPath.parse("app.bsky.actor.profile/self")),
                        Json.record("{'displayName':'Early'}")));
        RecordUri track = addTrack(ana, "song");
        net.put(
                new RecordUri(ana, RepoPath.parse("app.bsky.actor.profile/self")),
                Json.record("{'displayName':'Ana'}"));
        sync();
        assertThat(view(track).at("/author/displayName").asText()).isEqualTo("Ana");
        assertThat(weir.sql("SELECT _author FROM APP._accounts")).containsExactly(ana.value());
    }
}

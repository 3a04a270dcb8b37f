package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Recording;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.sandbox.network.Change;
import dev.weir.sandbox.network.Frame;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Repeats, late arrivals and changes of mind. Each count is checked against the length of its list. */
class OrderAndCountsTest extends Scenario {
    @Test
    void b1AnOldRevisionThatComesAgainChangesNothing() {
        RecordUri uri = new RecordUri(ana, net.newPath(TRACK));
        Frame first = net.put(uri, track("first"));
        net.put(uri, track("second"));
        net.network.send(first);
        sync();
        assertThat(titles()).containsExactly("second");
        assertThat(refusals().toString()).isEqualTo("{\"old_rev\":1}");
    }

    @Test
    void b2ARepeatedCreateNeverBringsBackADeletedRecord() {
        RecordUri uri = new RecordUri(ana, net.newPath(TRACK));
        Frame create = net.put(uri, track("gone"));
        net.delete(uri);
        sync();
        start(TestWeir.music()); // so that the head must come from the ledger
        net.network.send(create);
        sync();
        assertThat(titles()).isEmpty();
        assertThat(client.metric("weir_log_entries_total"))
                .as("nothing was logged, so it was never there")
                .isZero();
    }

    @Test
    void b4ALikeMayComeBeforeItsTrack() {
        RecordUri track = new RecordUri(ana, net.newPath(TRACK));
        like(bo, track);
        sync();
        assertThat(client.query("getActorLikes", "actor", bo).at("/items/0").has("track"))
                .isFalse();
        net.put(track, track("late"));
        sync();
        assertThat(client.likes(track)).isOne();
        assertThat(Json.each(client.query("getActorLikes", "actor", bo), "/track/record/title"))
                .containsExactly("late");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void b5TwoLikesOfOneAccountCountOnceWhicheverGoes(int deleted) {
        RecordUri track = addTrack(ana, "song");
        List<RecordUri> likes = List.of(like(bo, track), like(bo, track));
        sync();
        assertThat(client.likes(track)).isOne();
        net.delete(likes.get(deleted));
        sync();
        assertThat(client.likes(track)).isOne();
        assertThat(Json.each(client.query("getLikes", "uri", track), "/uri"))
                .containsExactly(likes.get(1 - deleted).toString());
    }

    @Test
    void b6TheWholeStreamTwiceLeavesIdenticalTables() throws InterruptedException {
        RecordUri track = addTrack(ana, "song");
        net.delete(like(bo, track));
        net.setStatus(bo, new AccountStatus(false, "takendown"));
        net.setStatus(bo, AccountStatus.ACTIVE);
        like(bo, track);
        net.put(track, track("edited"));
        sync();
        String everything = "SELECT t::text FROM APP.tracks t UNION ALL SELECT l::text FROM APP.likes l ORDER BY 1";
        List<String> before = weir.sql(everything);

        List<Change.Message> stream = net.network.framesAfter(0, Duration.ZERO);
        net.intercept(request -> TestNetwork.isSubscription(request)
                ? Recording.play(stream.stream().map(Change.Message::bytes).toList())
                : null);
        start(TestWeir.music());
        Client.eventually()
                .until(() -> refusals().path("old_seq").intValue() == stream.size() - 2); // all but the two #identity
        sync();
        assertThat(weir.sql(everything)).isEqualTo(before).hasSize(2);
        assertThat(client.likes(track)).isOne();
    }

    @Test
    void b8ALikerWhoLeavesIsNeitherCountedNorListedAndPagesStayFull() {
        RecordUri track = addTrack(ana, "song");
        Did cy = net.signUp("cy");
        Stream.of(ana, bo, cy).forEach(liker -> like(liker, track));
        sync();
        Did first = new Did(Json.each(client.query("getLikes", "uri", track), "/author/did").stream()
                .filter(did -> !did.equals(ana.value()))
                .findFirst()
                .orElseThrow());
        net.setStatus(first, AccountStatus.DEACTIVATED);
        sync();
        assertThat(client.likes(track)).isEqualTo(2);
        assertThat(client.pages("getLikes", 1, "uri", track))
                .extracting(page -> page.get("items").size())
                .containsExactly(1, 1);
        net.setStatus(first, AccountStatus.ACTIVE);
        sync();
        assertThat(client.likes(track)).isEqualTo(3);
    }

    @Test
    void b9AnEditedTrackKeepsItsLikes() {
        RecordUri track = addTrack(ana, "draft");
        like(bo, track);
        sync();
        net.put(track, track("final"));
        sync();
        assertThat(titles()).containsExactly("final");
        assertThat(client.likes(track)).isOne();
    }

    @Test
    void b10AnAccountsLikesAreInTheOrderOfLiking() {
        RecordUri old = net.create(ana, TRACK, with(track("old"), "createdAt", "2001-01-01T00:00:00Z"));
        net.create(bo, LIKE, with(about(old), "createdAt", Datetimes.format(Instant.now())));
        like(bo, addTrack(ana, "new"));
        sync();
        assertThat(Json.each(client.query("getActorLikes", "actor", "bo.test"), "/track/record/title"))
                .containsExactly("old", "new");
    }
}

package dev.weir.cli.moderation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.Roles;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code weir takedown}. Nothing waits after the command: when it returns, every answer must show what it did. */
class TakedownTest extends Moderated {
    @Test
    void aRecordLeavesListsCountsAndSearchUntilItIsUndone() {
        Did did = account();
        RecordUri track = track(did, "Xylophone");
        track(did, "Other");
        Did fan = account();
        like(fan, track);
        sync();
        int tracks = client.query("countTracks").get("value").intValue();

        weir("takedown", track, "--reason", " Notice <17>, 'urgent' ").succeeded();
        assertThat(isServed(track)).isFalse();
        assertThat(titles(did)).containsExactly("Other");
        assertThat(client.query("countTracks").get("value").intValue()).isEqualTo(tracks - 1);
        assertThat(client.items("searchTracks", "q", "xylophone")).isEmpty();
        assertThat(client.query("getActorLikes", "actor", fan).at("/items/0").has("track"))
                .isFalse();
        assertThat(client.query("getTopTracks", "period", "all").toString()).doesNotContain(track.toString());
        assertThat(weir("why", track).succeeded()).contains("Notice <17>, 'urgent'", "weir takedown --undo " + track);
        JsonNode listed = listed(track);
        assertThat(listed.get("reason").asText()).isEqualTo("Notice <17>, 'urgent'");

        net.put(track, record("Xylophone, edited"));
        weir("takedown", track).succeeded();
        sync();
        assertThat(isServed(track)).isFalse();
        assertThat(listed(track)).isEqualTo(listed);

        weir("takedown", "--undo", track).succeeded();
        assertThat(client.likes(track)).isOne();
        assertThat(weir("takedown", "--list").succeeded()).doesNotContain(track.toString());
        assertThat(weir("takedown", "--undo", track).failed()).contains("is not taken down");
    }

    private void announce(Did did) {
        net.network.rename(did, net.network.find(did).orElseThrow().handle(), Instant.now());
    }

    private JsonNode listed(Object subject) {
        return Json.lines(weir("takedown", "--list", "--json").succeeded()).stream()
                .filter(line -> line.get("subject").asText().equals(subject.toString()))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aHostHidesThoseWhoAreThereAndThoseWhoComeUntilTheyLeave() {
        Did there = account();
        Did newcomer = account();
        moved.addAll(List.of(there, newcomer));
        RecordUri old = track(there, "There");
        RecordUri mover = track(account(), "Mover");
        sync();

        assertThat(weir("takedown", elsewhere.url() + "/").succeeded()).contains("Accounts on the host now: 1");
        assertThat(isServed(old)).isFalse();
        assertThat(isServed(mover)).isTrue();
        assertThat(weir("why", old).succeeded())
                .contains("took down the host " + elsewhere.url().getAuthority());

        RecordUri fresh = track(newcomer, "New");
        moved.remove(there);
        moved.add(mover.did());
        List.of(there, mover.did()).forEach(this::announce);
        sync();
        assertThat(Stream.of(old, fresh, mover).map(this::isServed)).containsExactly(true, false, false);

        weir("takedown", "--undo", elsewhere.url().getAuthority()).succeeded();
        assertThat(List.of(old, fresh, mover)).allMatch(this::isServed);
        moved.clear();
        List.of(newcomer, mover.did()).forEach(this::announce);
        sync();
    }

    @Test
    void c6ATakedownOutlastsARestartABackfillAndAReplay() {
        RecordUri record = track(account(), "By itself");
        RecordUri byAccount = track(net.signUp("spammer"), "By its account");
        Did hosted = account();
        moved.add(hosted);
        RecordUri byHost = track(hosted, "By its host");
        RecordUri kept = track(record.did(), "Kept");
        sync();
        weir("takedown", record, " @Spammer.test ", elsewhere.url(), "--reason", "Spam")
                .succeeded();

        Did absent = new Did("did:plc:" + "c".repeat(24));
        start(labeler.did(), second.did(), absent);
        weir("backfill", record.did(), byAccount.did(), hosted).succeeded();
        weir("replay", "--app", "music").succeeded();
        assertThat(List.of(record, byAccount, byHost)).noneMatch(this::isServed);
        assertThat(isServed(kept)).isTrue();
        Client.eventually()
                .untilAsserted(() -> assertThat(weir("status").succeeded())
                        .as("a labeler that is down holds up nothing")
                        .contains(absent + ", down", "its DID gives no labeler"));
        assertThat(client.call("getArtist", "actor", "spammer.test").statusCode())
                .isEqualTo(400);
        assertThat(listed(byAccount.did()).get("kind").asText()).isEqualTo("account");

        weir("takedown", "--undo", "spammer.test", elsewhere.url()).succeeded();
        assertThat(List.of(byAccount, byHost)).allMatch(this::isServed);
        moved.clear();
        announce(hosted);
        sync();
    }

    @Test
    void b13ACountEqualsItsListThroughTakedownsAndDeactivationsInEveryOrder() {
        RecordUri track = track(account(), "Liked");
        List<List<Consumer<RecordUri>>> orders = new ArrayList<>();
        Consumer<RecordUri> write = like -> net.put(
                like, Json.record("{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}", track, cidOf(track), NOON));
        Consumer<RecordUri> hide = like -> label(like, "!takedown");
        Consumer<RecordUri> leave = like -> net.setStatus(like.did(), AccountStatus.DEACTIVATED);
        Consumer<RecordUri> show = like -> negate(like, "!takedown");
        Consumer<RecordUri> back = like -> net.setStatus(like.did(), AccountStatus.ACTIVE);
        for (List<Consumer<RecordUri>> first : List.of(
                List.of(write, hide, leave),
                List.of(write, leave, hide),
                List.of(hide, write, leave),
                List.of(hide, leave, write),
                List.of(leave, write, hide),
                List.of(leave, hide, write))) {
            orders.add(Stream.concat(first.stream(), Stream.of(show, back)).toList());
            orders.add(Stream.concat(first.stream(), Stream.of(back, show)).toList());
        }
        List<RecordUri> likes = orders.stream()
                .map(order -> new RecordUri(track(account(), "Own").did(), net.newPath("fm.plyr.like")))
                .toList();
        try (TestWeir other = weir.only(new Roles(Set.of(Roles.Role.INDEXER), null))) {
            other.start(settings(), TestWeir.music());
            Client.eventually()
                    .until(() -> client.status().at("/apps/0/indexers").intValue() == 2);
            List<Integer> counts = new ArrayList<>();
            for (int step = 0; step < 5; step++) {
                for (int i = 0; i < orders.size(); i++) {
                    orders.get(i).get(step).accept(likes.get(i));
                }
                sync();
                counts.add(client.likes(track));
            }
            assertThat(counts).containsExactly(4, 0, 0, 0, 12);
        }
    }

    @Test
    void whatIsNoSubjectIsRefusedWithWhatIs() {
        assertThat(weir("takedown", "https://bsky.example/profile/ana").err()).contains("https://HOST, with no path");
        assertThat(weir("takedown", "at://ana.test/fm.plyr.track").err()).contains("at://ACCOUNT/COLLECTION/RKEY");
        assertThat(weir("takedown").err()).contains("--list");
        assertThat(weir("takedown", "nobody.test").failed()).contains("Name the account by its DID");
    }
}

package dev.weir.cli.moderation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Labels, from a labeler's signature to the answer. */
class LabelsTest extends Moderated {
    private HttpResponse<String> ask(RecordUri track, String... accepted) {
        HttpRequest.Builder request = HttpRequest.newBuilder(client.url("getTrack", "uri", track));
        Stream.of(accepted).forEach(header -> request.header("atproto-accept-labelers", header));
        return Client.send(request);
    }

    private static void assertLabels(HttpResponse<String> answer, String consulted, String... values) {
        assertThat(labelsOf(Json.parse(Client.ok(answer)))).containsExactly(values);
        assertThat(answer.headers().firstValue("atproto-content-labelers")).contains(consulted);
    }

    @Test
    void viewsCarryTheLabelsOfTheLabelersThatTheHeaderNames() {
        RecordUri track = track(account(), "Marked", "loud");
        MapValue signed = label(track, "!warn");
        label(track.did(), "bot");
        second.publish(second.draft(track, "nudity", NOON));
        sync();
        Client.eventually().until(() -> labelsOf(view(track)).size() == 3);

        assertThat(view(track).at("/labels/0")).isEqualTo(Json.parse(DataJson.toText(signed)));
        assertThat(view(track).at("/labels/2/src").asText())
                .isEqualTo(track.did().value());
        assertThat(labelsOf(view(track).get("author"))).containsExactly("bot");
        assertThat(labelsOf(client.query("getArtist", "actor", track.did()))).containsExactly("bot");
        String both = labeler.did() + ";redact, " + second.did() + ";redact";
        assertLabels(ask(track), both, "!warn", "nudity", "loud");
        assertLabels(ask(track, second.did() + ";redact", labeler.did().value()), both, "!warn", "nudity", "loud");
        assertLabels(
                ask(track, second.did() + " , did:web:unknown.example"), second.did() + ";redact", "nudity", "loud");
        assertLabels(ask(track, ""), "");
        assertThat(ask(track).headers().firstValue("vary").orElseThrow()).contains("Atproto-Accept-Labelers");
        assertThat(ask(track, "nobody").statusCode()).isEqualTo(400);
        assertThat(weir("status").succeeded()).contains(labeler.did() + ", streaming", second.did() + ", polling");
    }

    @Test
    void c7ALabelAndItsNegationLeaveNoLabelInEitherOrder() {
        Did did = account();
        List<RecordUri> tracks = new ArrayList<>();
        List<MapValue.Builder> later = new ArrayList<>();
        for (int bits = 0; bits < 8; bits++) {
            RecordUri track = track(did, "Case " + bits);
            MapValue.Builder label =
                    labeler.draft(track, "!takedown", NOON).putText("cid", (bits & 1) == 0 ? null : cidOf(track));
            MapValue.Builder negation = labeler.draft(track, "!takedown", NOON.plusMillis(1))
                    .put("neg", true)
                    .putText("cid", (bits & 2) == 0 ? null : cidOf(track));
            labeler.publish(bits < 4 ? label : negation);
            later.add(bits < 4 ? negation : label);
            tracks.add(track);
        }
        sync();
        assertThat(titles(did)).containsExactly("Case 7", "Case 6", "Case 5", "Case 4");

        later.forEach(labeler::publish);
        sync();
        assertThat(titles(did)).hasSize(8);
        assertThat(tracks).allMatch(track -> !view(track).has("labels"));
    }

    @Test
    void aLabelWithACidIsAboutThatVersionOnly() {
        RecordUri track = track(account(), "First");
        labeler.publish(labeler.draft(track, "!takedown", NOON).put("cid", cidOf(track)));
        sync();
        assertThat(isServed(track)).isFalse();

        net.put(track, record("Second"));
        sync();
        assertThat(view(track).has("labels")).isFalse();
        Client.eventually().until(() -> weir("why", track).succeeded().contains("but only its version"));

        net.put(track, record("First"));
        sync();
        assertThat(isServed(track)).isFalse();
    }

    @Test
    void aLabelThatTheLabelerHasNotSignedIsRefusedAndANewKeyIsFound() {
        RecordUri track = track(account(), "Innocent");
        labeler.send(Label.sign(labeler.draft(track, "!takedown", NOON).build(), TestNetwork.key("forger")));
        labeler.send(Label.sign(second.draft(track, "!suspend", NOON).build(), TestNetwork.key("labeler")));
        labeler.publish(labeler.draft(track, "!takedown", NOON).put("cts", "noon"));
        sync();
        labeler.rotate(TestNetwork.key("rotated"));
        label(track, "genuine");
        sync();

        assertThat(labelsOf(view(track))).containsExactly("genuine");
        for (String outcome : List.of("bad_signature", "other_source", "malformed")) {
            assertThat(client.metric("weir_labels_total{outcome=\"" + outcome + "\"}"))
                    .isOne();
            assertThat(weir("why", track).succeeded()).contains("by the check " + outcome);
        }
    }

    @Test
    void aLabelEndsWhenItExpires() {
        Did did = account();
        RecordUri past = track(did, "Past");
        RecordUri soon = track(did, "Soon");
        track(did, "Kept");
        labeler.publish(labeler.draft(past, "!takedown", NOON).put("exp", "2025-06-02T00:00:00Z"));
        labeler.publish(labeler.draft(soon, "!takedown", NOON).put("exp", "9999-01-01T00:00:00Z"));
        sync();
        assertThat(titles(did)).containsExactly("Kept", "Past");

        labeler.publish(labeler.draft(soon, "!takedown", NOON.plusSeconds(1))
                .put("exp", Datetimes.format(Instant.now().plusMillis(700))));
        Client.eventually().until(() -> client.call("getTrack", "uri", soon).statusCode() == 200);
        assertThat(titles(did)).hasSize(3);
        assertThat(weir("why", soon).succeeded()).contains("That has expired.");
    }

    @Test
    void c12ALabelOnAnAccountLastsUntilItIsNegatedOrItsLabelerIsDropped() {
        Did did = account();
        label(did, "!suspend");
        sync();
        RecordUri track = track(did, "After the label");
        sync();
        assertThat(isServed(track)).isFalse();
        assertThat(weir("why", track).succeeded()).contains("labelled the account \"!suspend\"");

        start();
        sync();
        assertThat(isServed(track)).isTrue();
        assertThat(ask(track).headers().firstValue("atproto-content-labelers")).isEmpty();

        start(labeler.did(), second.did());
        weir("replay", "--app", "music").succeeded();
        sync();
        assertThat(isServed(track)).isFalse();

        negate(did, "!suspend");
        sync();
        assertThat(titles(did)).containsExactly("After the label");
    }

    @Test
    void sensitiveRecordsAreListedAndCountedOnlyOnRequest() {
        Did did = account();
        RecordUri plain = track(did, "Zydeco plain");
        RecordUri own = track(did, "Zydeco own", "sexual");
        RecordUri marked = track(did, "Zydeco marked");
        label(marked, "porn");
        Did fan = account();
        like(fan, own);
        like(fan, plain);
        sync();

        assertThat(titles(did)).containsExactly("Zydeco plain");
        assertThat(titles(did, "includeSensitive", true)).hasSize(3);
        assertThat(client.items("searchTracks", "q", "zydeco")).hasSize(1);
        assertThat(client.items("searchTracks", "q", "zydeco", "includeSensitive", true))
                .hasSize(3);
        for (boolean optsIn : List.of(false, true)) {
            assertThat(client.items("getLatestTracks", "includeSensitive", optsIn))
                    .hasSize(client.query("countTracks", "includeSensitive", optsIn)
                            .get("value")
                            .intValue());
            assertThat(client.query("getTopTracks", "period", "all", "includeSensitive", optsIn)
                            .findValuesAsText("uri")
                            .contains(own.toString()))
                    .isEqualTo(optsIn);
        }
        assertThat(labelsOf(view(marked))).containsExactly("porn");
        assertThat(client.likes(own)).isOne();
        assertThat(client.call("getLatestTracks", "includeSensitive", "maybe").statusCode())
                .isEqualTo(400);

        negate(marked, "porn");
        sync();
        assertThat(titles(did)).containsExactly("Zydeco marked", "Zydeco plain");
    }

    @Test
    void theLabelsOfAProfileAreOnItsAuthorAndItsTakedownHidesTheName() {
        RecordUri track = track(account(), "Shy");
        RecordUri profile = new RecordUri(track.did(), RepoPath.parse("app.bsky.actor.profile/self"));
        net.put(profile, withLabels(Json.record("{'displayName':'Quokka'}"), "!no-unauthenticated"));
        sync();
        assertThat(labelsOf(view(track).get("author"))).containsExactly("!no-unauthenticated");
        assertThat(client.items("search", "q", "quokka")).hasSize(1);

        label(profile, "!takedown");
        sync();
        assertThat(view(track).get("author").has("displayName")).isFalse();
        assertThat(labelsOf(view(track).get("author"))).doesNotContain("!takedown");
        assertThat(client.items("search", "q", "quokka")).isEmpty();
    }
}

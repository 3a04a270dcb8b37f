package dev.weir.cli.moderation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.server.Labeler;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** A network with two labelers, each at an address of its own, and one Weir for all tests of a class. Each test makes its own accounts. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class Moderated {
    static final Instant NOON = Instant.parse("2025-06-01T12:00:00Z");
    static final String TRACK = "fm.plyr.track";

    final TestNetwork net = new TestNetwork();
    final TestNetwork elsewhere = new TestNetwork(net.network);
    final TestWeir weir = new TestWeir();
    final Labeler labeler = new Labeler(new Did("did:plc:" + "a".repeat(24)), TestNetwork.key("labeler"));

    /** It has no stream, and does not say so: its proxy answers 502. */
    final Labeler second = new Labeler(new Did("did:plc:" + "b".repeat(24)), TestNetwork.key("second"));

    /** The accounts whose PDS is {@link #elsewhere}. */
    final Set<Did> moved = ConcurrentHashMap.newKeySet();

    Client client;
    private int accounts;

    @BeforeAll
    void open() {
        elsewhere.intercept(request -> request.path().equals(Labeler.STREAM)
                ? Response.of(502, "text/plain", Bytes.wrap(new byte[0]))
                : second.takes(request) ? second.handle(request) : null);
        net.intercept(request -> {
            String name = request.path().substring(1);
            if (name.equals(second.did().value())) {
                Map<String, String> headers = Map.of("host", elsewhere.url().getAuthority());
                return second.handle(new Request("GET", request.path(), Map.of(), headers, request.body()));
            } else if (Did.isValid(name) && moved.contains(new Did(name))) {
                return net.documentWithPds(request, elsewhere.url());
            }
            return labeler.takes(request) ? labeler.handle(request) : null;
        });
        start(labeler.did(), second.did());
    }

    @AfterAll
    void close() {
        weir.close();
        net.close();
        elsewhere.close();
    }

    NetworkSettings settings(Did... labelers) {
        return TestWeir.with(TestWeir.settingsFor(net.url()).ingest().withLabelers(List.of(labelers)));
    }

    void start(Did... labelers) {
        client = weir.start(settings(labelers), TestWeir.music());
    }

    /** Waits for every commit, and for every label of the labeler that streams. */
    void sync() {
        Client.eventually()
                .untilAsserted(() -> client.status().get("labelers").forEach(state -> {
                    if (state.get("did").asText().equals(labeler.did().value())) {
                        assertThat(state.get("cursor").intValue())
                                .as("%s", state)
                                .isEqualTo(labeler.lastSeq());
                    }
                }));
        client.awaitCaughtUp(net.network.lastSeq());
    }

    Outcome weir(Object... words) {
        return Outcome.of(Stream.concat(Stream.of(words), Stream.of("--admin", client.admin()))
                .toArray());
    }

    Did account() {
        return net.signUp("user" + ++accounts);
    }

    static MapValue record(String title, String... selfLabels) {
        return withLabels(
                Json.record("{'title':'%s','artist':'A','fileType':'mp3','createdAt':'%s'}", title, NOON), selfLabels);
    }

    static MapValue withLabels(MapValue record, String... values) {
        return values.length == 0
                ? record
                : record.toBuilder()
                        .put(
                                "labels",
                                MapValue.builder()
                                        .put("$type", "com.atproto.label.defs#selfLabels")
                                        .put(
                                                "values",
                                                Stream.of(values)
                                                        .map(value -> MapValue.builder()
                                                                .put("val", value)
                                                                .build())
                                                        .toList())
                                        .build())
                        .build();
    }

    RecordUri track(Did did, String title, String... selfLabels) {
        return net.create(did, TRACK, record(title, selfLabels));
    }

    RecordUri like(Did did, RecordUri track) {
        return net.create(
                did,
                "fm.plyr.like",
                Json.record("{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}", track, cidOf(track), NOON));
    }

    String cidOf(RecordUri uri) {
        return Cid.ofBlock(net.network.records(uri.did()).get(uri.path())).toString();
    }

    MapValue label(Object subject, String value) {
        return labeler.publish(labeler.draft(subject, value, NOON));
    }

    void negate(Object subject, String value) {
        labeler.publish(labeler.draft(subject, value, NOON.plusSeconds(1)).put("neg", true));
    }

    JsonNode view(RecordUri track) {
        return client.query("getTrack", "uri", track);
    }

    static List<String> labelsOf(JsonNode view) {
        return view.path("labels").findValuesAsText("val");
    }

    /** An account's tracks, which its view must count. */
    List<String> titles(Did did, Object... parameters) {
        Object[] all =
                Stream.concat(Stream.of("actor", did), Stream.of(parameters)).toArray();
        List<String> titles = client.items("getArtistTracks", all).stream()
                .map(item -> item.at("/record/title").asText())
                .toList();
        assertThat(Json.parse(client.call("getArtist", all).body())
                        .path("trackCount")
                        .intValue())
                .isEqualTo(titles.size());
        return titles;
    }

    /** Whether a record can be had by its address. Every way to ask must agree. */
    boolean isServed(RecordUri track) {
        boolean isServed = client.call("getTrack", "uri", track).statusCode() == 200;
        assertThat(client.query("getTrackBatch", "uris", track).get("items")).hasSize(isServed ? 1 : 0);
        assertThat(client.call(
                                "com.atproto.repo.getRecord",
                                "repo",
                                track.did(),
                                "collection",
                                TRACK,
                                "rkey",
                                track.rkey())
                        .statusCode())
                .isEqualTo(isServed ? 200 : 400);
        assertThat(client.cids().containsKey(track.toString())).isEqualTo(isServed);
        return isServed;
    }
}

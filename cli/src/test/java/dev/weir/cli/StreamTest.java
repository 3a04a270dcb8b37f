package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Recording;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.IngestSettings;
import dev.weir.sandbox.network.Change;
import dev.weir.sandbox.network.Frame;
import dev.weir.sandbox.network.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A relay that misbehaves, and hosts that are slow. */
class StreamTest extends Scenario {
    private void startWithLimits(Duration silence, Duration lookup) {
        client = weir.start(
                TestWeir.with(TestWeir.settingsFor(net.url())
                        .ingest()
                        .withTiming(new IngestSettings.Timing(silence, lookup, Duration.ofHours(1)))),
                TestWeir.music());
    }

    @Test
    void d1TheCursorMovesOnFramesThatNobodyWants() {
        IntStream.range(0, 1000).forEach(i -> net.create(ana, "com.example.other", Json.record("{'n':%d}", i)));
        sync();
        assertThat(client.metric("weir_commits_verified_total")).isZero();
        start(TestWeir.music());
        Client.eventually().until(() -> net.subscriptions().size() == 2);
        assertThat(net.subscriptions()).containsExactly(0L, net.network.lastSeq());
    }

    @Test
    void d3AnErrorFrameIsReportedAndTheNextConnectionCarriesOn() {
        addTrack(ana, "song");
        net.intercept(request -> Recording.play(List.of(Frame.error("ConsumerTooSlow", "keep up"))));
        start(TestWeir.music());
        Client.eventually().until(() -> client.metric("weir_relay_errors_total") >= 2);
        assertThat(client.status().at("/relay/problem").asText()).contains("ConsumerTooSlow", "keep up");
        assertThat(net.subscriptions())
                .as("without a backoff there would be hundreds")
                .hasSizeLessThan(12);
        net.intercept(request -> null);
        sync();
        assertThat(titles()).containsExactly("song");
    }

    @Test
    void d4ASocketThatStaysOpenAndSilentIsReplacedFromTheCursor() throws InterruptedException {
        addTrack(ana, "heard");
        List<Bytes> beforeSilence = net.network.framesAfter(0, Duration.ZERO).stream()
                .map(Change.Message::bytes)
                .toList();
        addTrack(ana, "missed");
        net.intercept(request -> request.all("cursor").contains("0") ? Recording.play(beforeSilence) : null);
        startWithLimits(Duration.ofSeconds(1), Duration.ofSeconds(10));
        sync();
        assertThat(titles()).containsExactly("missed", "heard");
        assertThat(net.subscriptions()).startsWith(0L, (long) beforeSilence.size());
    }

    @Test
    void d8ALoneEventIsServedWithNothingToPushItThrough() {
        startWithLimits(Duration.ofHours(1), Duration.ofSeconds(10));
        sync();
        addTrack(ana, "alone");
        Client.eventually().until(() -> titles().equals(List.of("alone")));
    }

    @Test
    void d10AHangingLookUpHoldsUpOnlyItsAccount() {
        StopSignal release = new StopSignal();
        hangLookUpsOf(ana, release);
        startWithLimits(Duration.ofHours(1), Duration.ofHours(1));
        long beforeAna = net.network.lastSeq();
        addTrack(ana, "waits");
        IntStream.range(0, 8).forEach(i -> addTrack(net.signUp("other" + i), "goes on"));
        Client.eventually().until(() -> titles().size() == 8);
        assertThat(client.status().get("cursor").longValue()).isEqualTo(beforeAna);
        assertThat(client.status().get("caughtUp").booleanValue()).isFalse();
        release.raise();
        sync();
        assertThat(titles()).hasSize(9).contains("waits");
    }

    @Test
    void aLookUpThatTakesTooLongFreesTheCursorAndItsAccountIsFetchedLater() {
        StopSignal release = new StopSignal();
        hangLookUpsOf(ana, release);
        startWithLimits(Duration.ofHours(1), Duration.ofMillis(300));
        addTrack(ana, "unverified");
        Client.eventually().until(() -> client.status().get("cursor").longValue() == net.network.lastSeq());
        assertThat(titles()).isEmpty();
        release.raise();
        sync();
        assertThat(titles()).containsExactly("unverified");
        assertThat(weir.sql("SELECT reason FROM refusals")).containsExactly("lookup_failed");
    }

    private void hangLookUpsOf(Did did, StopSignal release) {
        net.intercept(request -> {
            if (request.path().equals("/" + did)) {
                release.await();
            }
            return null;
        });
    }

    @Test
    void badFramesAreRefusedByNameAndTheStreamGoesOn() {
        addTrack(ana, "before");
        List<Write> writes = List.of(Write.put(net.newPath(TRACK), track("never")));
        Frame sound = net.network.forge(ana, writes, TestNetwork.key("ana"), Instant.now());
        Map<String, Frame> bad = Map.of(
                "bad_signature", net.network.forge(ana, writes, TestNetwork.key("thief"), Instant.now()),
                "future_rev",
                        net.network.forge(
                                ana,
                                writes,
                                TestNetwork.key("ana"),
                                Instant.now().plus(Duration.ofDays(1))),
                "commit_mismatch", sound.with("repo", new Value.Text(bo.value())),
                "unlisted_change", sound.with("ops", new Value.Array(List.of())),
                "bad_blocks", sound.with("blocks", Bytes.wrap(new byte[] {9, 9})),
                "too_large", sound.with("blocks", Bytes.wrap(new byte[6 * 1024 * 1024])),
                "malformed_frame", sound.with("rev", new Value.Int(7)));
        bad.values().forEach(net.network::send);
        net.network.send(new Frame("#notInventedYet", Json.record("{}")));
        addTrack(ana, "after");
        sync();
        assertThat(titles()).containsExactly("after", "before");
        assertThat(weir.sql("SELECT reason FROM refusals")).containsExactlyInAnyOrderElementsOf(bad.keySet());
        bad.keySet()
                .forEach(reason -> assertThat(client.metric("weir_refusals_total{reason=\"" + reason + "\"}"))
                        .as(reason)
                        .isOne());
        assertThat(net.subscriptions()).hasSize(1);
    }

    @Test
    void aDamagedFrameCannotSendTheCursorIntoTheFuture() {
        Bytes wild = Bytes.wrap(new CborWriter()
                .value(Json.record("{'op':1,'t':'#commit'}"))
                .value(Json.record("{'seq':1099511627776,'repo':'?'}"))
                .toArray());
        net.intercept(request -> Recording.play(List.of(wild)));
        start(TestWeir.music());
        Client.eventually().until(() -> refusals().has("malformed_frame"));
        net.intercept(request -> null);
        addTrack(ana, "song");
        start(TestWeir.music());
        sync();
        assertThat(titles()).containsExactly("song");
    }

    @Test
    void aStartWithAMistypedRelayLeavesTheCursorOfTheRightOne() {
        sync();
        weir.start(TestWeir.settingsFor(net.url().resolve("/mistyped")), TestWeir.music());
        start(TestWeir.music());
        Client.eventually().until(() -> net.subscriptions().contains(net.network.lastSeq()));
    }

    @Test
    void aSecondProcessStandsByAndEachRecordIsIndexedOnce() {
        sync();
        try (TestWeir second = weir.twin()) {
            Client standby = second.start(TestWeir.settingsFor(net.url()), TestWeir.music());
            assertThat(standby.status().at("/ingest/state").asText()).isEqualTo("standby");
            RecordUri track = addTrack(ana, "song");
            like(bo, track);
            sync();
            weir.close();
            like(ana, track);
            standby.awaitCaughtUp(net.network.lastSeq());
            assertThat(standby.likes(track)).isEqualTo(2);
        }
    }
}

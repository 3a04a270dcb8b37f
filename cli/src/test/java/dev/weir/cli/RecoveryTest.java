package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Recording;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.Backfill;
import dev.weir.sandbox.network.Frame;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lost events, relays that start over, stalls, crashes and takeovers. */
class RecoveryTest extends Scenario {
    @TempDir
    Path folder;

    private static Bytes numbered(Frame frame, long seq) {
        return Bytes.wrap(new CborWriter()
                .value(Json.record("{'op':1,'t':'%s'}", frame.type()))
                .value(with(frame.body(), "seq", new Value.Int(seq)))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource({"2,false", "5000,true"})
    void d2ARelayThatStartsFarPastTheCursorHasAllAccountsChecked(int step, boolean isGap) {
        addTrack(ana, "heard");
        addTrack(bo, "level");
        sync();
        unheardTrack(ana, "missed");
        long next = net.network.lastSeq() + step;
        net.intercept(
                "subscribeRepos",
                request -> Recording.play(List.of(numbered(new Frame("#other", Json.record("{}")), next))));
        start(TestWeir.music());
        client.awaitCaughtUp(next);
        assertThat(client.status().at("/backfill/lastGap/cause").asText())
                .isEqualTo(isGap ? "the relay went from seq " + (next - step) + " to " + next : "");
        assertThat(titles().contains("missed")).isEqualTo(isGap);
        assertThat(net.calls("getRepo"))
                .as("an account that is level is not fetched")
                .isEqualTo(isGap ? 1 : 0);
    }

    @Test
    void anotherRelayHasAllAccountsCheckedStatusesIncluded() {
        addTrack(ana, "heard");
        addTrack(bo, "leaves");
        sync();
        unheardTrack(ana, "missed");
        net.setStatus(bo, AccountStatus.DEACTIVATED);
        try (TestNetwork relay = new TestNetwork(net.network)) {
            relay.intercept("subscribeRepos", request -> Recording.play(List.of()));
            client = weir.start(TestWeir.settingsFor(relay.url()), TestWeir.music());
            client.awaitCaughtUp(0);
            assertThat(titles()).containsExactly("missed", "heard");
        }
    }

    @Test
    void d11ARelayThatRestartsItsNumberingIsReportedWithTheWayOut() {
        Frame first = net.put(new RecordUri(ana, net.newPath(TRACK)), track("before"));
        net.intercept("subscribeRepos", request -> Recording.play(List.of(numbered(first, 5000))));
        start(TestWeir.music());
        client.awaitCaughtUp(5000);
        net.intercept(request -> null);
        unheardTrack(ana, "missed");
        start(TestWeir.music());
        Client.eventually()
                .untilAsserted(
                        () -> assertThat(weir("status").succeeded()).contains("FutureCursor", "weir reset-cursor"));
        weir("reset-cursor").succeeded();
        awaitExact();
        addTrack(ana, "after");
        awaitExact();
    }

    @Test
    void d9WhilePostgresStallsTheSocketRestsAndNothingIsLost() {
        addTrack(ana, "first");
        sync();
        net.requests.clear();
        try (Database database = weir.openForWriting()) {
            database.run(sql -> {
                sql.execute("LOCK TABLE stream_position IN EXCLUSIVE MODE");
                addTrack(ana, "stalls");
                Client.eventually().until(() -> titles().size() == 2);
                IntStream.range(0, 60)
                        .forEach(n ->
                                net.create(bo, TRACK, with(track("large"), "noise", Bytes.wrap(new byte[900_000]))));
                Client.eventually()
                        .during(Duration.ofSeconds(1))
                        .until(() -> client.metric("weir_ingest_unfinished"), held -> held > 30 && held < 45);
            });
        }
        sync();
        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(net.requests)
                .filteredOn(request -> request.path().startsWith("/did:"))
                .hasSize(1);
    }

    @Test
    void d12NothingOfAPausedIngestReachesAReaderAfterATakeover() throws IOException {
        RecordUri doomed = addTrack(ana, "doomed");
        StopSignal release = new StopSignal();
        AtomicBoolean isFirst = new AtomicBoolean(true);
        net.intercept(request -> {
            if (request.path().equals("/" + ana) && isFirst.getAndSet(false)) {
                release.await();
            }
            return null;
        });
        try (Program first = Program.weir(folder, "256m", weir.runCommand(net.url(), Backfill.OFF))) {
            Client paused = first.client();
            Client.eventually().until(() -> !isFirst.get());
            first.signal("STOP");
            try {
                release.raise(); // it has the create in hand, and will find its key when it wakes
                net.delete(doomed);
                sync();
            } finally {
                first.signal("CONT");
            }
            Client.eventually()
                    .untilAsserted(
                            () -> assertThat(paused.status().at("/ingest/state").asText())
                                    .isEqualTo("standby"));
            assertThat(paused.metric("weir_log_entries_total")).isZero();
            addTrack(ana, "after");
            sync();
            assertThat(titles()).containsExactly("after");
        }
    }

    @Test
    void d14TablesThatHaveBeenBehindForAWeekAreRebuilt() {
        RecordUri track = addTrack(ana, "kept");
        sync();
        String schema = client.status().at("/apps/0/generation").asText();
        try (Database database = weir.openForWriting()) {
            database.run(sql -> sql.execute("""
                    CREATE TEMPORARY TABLE ghost AS SELECT * FROM %1$s.tracks;
                    UPDATE ghost SET _uri = _uri || 'x';
                    INSERT INTO %1$s.tracks SELECT * FROM ghost;
                    UPDATE reader_offsets SET caught_up_at = now() - interval '7 days' WHERE reader <> 'ledger'""".formatted(schema)));
        }
        sync();
        assertThat(client.cids())
                .as("the row whose tombstone it never saw is gone")
                .containsOnlyKeys(track.toString());
    }

    @Test
    void e12AfterAKillInMidResyncAnOlderRepositoryIsRefused() throws IOException {
        String comments = "fm.plyr.comment"; // no search index, so they are quick to store
        MapValue comment = about(new RecordUri(bo, net.newPath(TRACK))).toBuilder()
                .put("text", "t")
                .put("timestampMs", 1)
                .build();
        RecordUri doomed = net.create(ana, comments, comment);
        Bytes older = net.export(ana);
        net.quietly(doomed, null);
        net.network.commitUnannounced(
                ana,
                IntStream.range(0, 30_000)
                        .mapToObj(n -> Write.put(net.newPath(comments), comment))
                        .toList(),
                Instant.now());
        try (Program first = Program.weir(folder, "256m", weir.runCommand(net.url(), Backfill.OFF))) {
            Client doomedClient = first.client();
            doomedClient.awaitCaughtUp(net.network.lastSeq());
            net.commit(ana);
            Client.eventually()
                    .pollInterval(Duration.ofMillis(25))
                    .until(() -> doomedClient.metric("weir_log_entries_total") > 1000);
            first.process().destroyForcibly();
        }
        net.intercept("getRepo", request -> TestNetwork.car(older));
        client = weir.start(TestWeir.withUsualLimits(net.url(), Backfill.OFF), TestWeir.music());
        assertThat(awaitFailure()).contains("older than");
        sync();
        assertThat(client.cids()).doesNotContainKey(doomed.toString()).hasSizeBetween(999, 29_999);
        net.intercept(request -> null);
        awaitExact();
    }
}

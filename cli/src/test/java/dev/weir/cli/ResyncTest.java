package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.network.Frame;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.postgres.Database;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Repairs: what the stream missed, and repositories that must not be believed. */
class ResyncTest extends Scenario {
    @Test
    void e4ABrokenChainBringsCreatesUpdatesAndDeletesWithTheirCounts() {
        RecordUri kept = addTrack(ana, "kept");
        RecordUri edited = addTrack(ana, "draft");
        RecordUri like = like(ana, kept);
        sync();
        JsonNode before = view(kept);
        net.quietly(like, null);
        net.quietly(edited, track("final"));
        unheardTrack(ana, "missed");
        addTrack(ana, "heard");
        sync();
        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(client.likes(kept)).isZero();
        assertThat(view(kept).get("indexedAt")).isEqualTo(before.get("indexedAt"));
        assertThat(client.metric("weir_resync_records_total"))
                .as("only the differences are written")
                .isEqualTo(3);
    }

    @Test
    void d5TheAuditFindsAndRepairsADroppedLastCommit() {
        RecordUri gone = addTrack(ana, "gone");
        addTrack(bo, "fine");
        sync();
        net.quietly(gone, null);
        RecordUri missed = unheardTrack(ana, "missed");
        assertThat(weir("audit").succeeded())
                .contains("missing  " + missed, "extra    " + gone, "agree with their PDS: 1. Different: 1.");
        assertThat(Json.lines(weir("audit", "--json").succeeded()))
                .extracting(line ->
                        line.path("type").asText() + " " + line.path("outcome").asText() + " "
                                + line.path("account").asText())
                .containsOnlyOnce("account different " + ana);
        assertThat(titles()).contains("gone");
        assertThat(weir("audit", "--repair", "ana.test").succeeded()).contains("Repaired: 1.");
        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(weir("audit", "--all").succeeded()).contains("agree with their PDS: 2. Different: 0.");
    }

    @Test
    void d5TheSlowAuditFindsItUnaskedAndFetchesOnlyThatAccount() {
        addTrack(ana, "heard");
        addTrack(bo, "fine");
        unheardTrack(ana, "missed");
        IngestSettings usual = TestWeir.settingsFor(net.url()).ingest();
        client = weir.start(
                TestWeir.with(usual.withTiming(
                        new IngestSettings.Timing(Duration.ofHours(1), Duration.ofSeconds(10), Duration.ofSeconds(1)))),
                TestWeir.music());
        awaitExact();
        assertThat(net.calls("getRepo")).isOne();
    }

    @Test
    void d6ADeleteThatArrivesWhileTheRepositoryIsInFlightStaysDeleted() {
        RecordUri doomed = unheardTrack(ana, "doomed");
        addTrack(ana, "kept");
        Bytes snapshot = net.export(ana);
        StopSignal release = new StopSignal();
        net.intercept("getRepo", request -> {
            release.await();
            return TestNetwork.car(snapshot);
        });
        start(Backfill.SEEN);
        Client.eventually().until(() -> net.calls("getRepo") == 1);
        net.delete(doomed);
        Client.eventually().until(() -> client.status().get("cursor").longValue() == net.network.lastSeq());
        release.raise();
        sync();
        assertThat(titles()).containsExactly("kept");
        assertThat(net.calls("getRepo")).isOne();
    }

    @Test
    void d7ACommitWithoutPrevDataIsAppliedAndCheckedByItsOwnProof() throws InterruptedException {
        addTrack(ana, "first");
        sync();
        for (boolean afterALoss : List.of(false, true)) {
            if (afterALoss) {
                unheardTrack(ana, "missed");
            }
            List<Write> writes = List.of(Write.put(net.newPath(TRACK), track("old style")));
            Instant now = Instant.now();
            Frame frame = net.network.forge(ana, writes, TestNetwork.key("ana"), now);
            net.network.commitUnannounced(ana, writes, now);
            net.network.send(frame.with("prevData", null));
            sync();
            assertThat(client.cids()).isEqualTo(net.cids());
            assertThat(net.calls("getRepo")).isEqualTo(afterALoss ? 1 : 0);
        }
    }

    @Test
    void aSyncFrameWithNewDataLeadsToAResync() {
        addTrack(ana, "heard");
        sync();
        unheardTrack(ana, "missed");
        Car whole = Car.decode(net.export(ana));
        net.network.send(new Frame(
                "#sync",
                MapValue.builder()
                        .putText("did", ana)
                        .putText("rev", whole.commit().rev())
                        .put("blocks", Car.encode(whole.root(), Map.of(whole.root(), whole.find(whole.root()))))
                        .build()));
        sync();
        assertThat(titles()).containsExactly("missed", "heard");
    }

    @ParameterizedTest
    @CsvSource({
        "empty,is empty",
        "no root,names no root",
        "no blocks,lacks its commit",
        "part of the tree,incomplete: tree node",
        "no record,incomplete: record",
        "truncated,cut short",
        "damaged,does not hash",
        "wrong key,signature",
        "foreign,another account",
        "html,not a sound CAR"
    })
    void e3AndE5ABadRepositoryIsRefusedWithItsCauseAndTheOldDataStays(String fault, String cause) {
        addTrack(ana, "old");
        addTrack(bo, "other");
        sync();
        unheardTrack(ana, "missed");
        net.intercept("getRepo", request -> TestNetwork.car(spoil(fault)));
        net.commit(ana);
        assertThat(awaitFailure()).contains(cause);
        assertThat(titles()).containsExactly("other", "old");
        net.intercept(request -> null);
        weir("backfill", ana).succeeded();
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    private Bytes spoil(String fault) {
        Bytes sound = net.export(ana);
        Car car = Car.decode(sound);
        Map<Cid, Bytes> blocks = new HashMap<>(car.blocks());
        Bytes forged = Commit.sign(ana, car.commit().rev(), car.commit().data(), TestNetwork.key("thief"))
                .encode();
        blocks.put(Cid.ofBlock(forged), forged);
        switch (fault) {
            case "no blocks" -> blocks.clear();
            case "part of the tree" -> blocks.remove(car.commit().data());
            case "no record" -> net.network.records(ana).values().forEach(record -> blocks.remove(Cid.ofBlock(record)));
            case "damaged" -> blocks.put(car.root(), forged);
            default -> {}
        }
        byte[] rootless =
                DagCbor.encode(Json.record("{'roots':[],'version':1}")).toArray();
        return switch (fault) {
            case "empty" -> Bytes.wrap(new byte[0]);
            case "no root" ->
                Bytes.wrap(ByteBuffer.allocate(1 + rootless.length)
                        .put((byte) rootless.length)
                        .put(rootless)
                        .array());
            case "truncated" -> sound.slice(0, sound.length() - 5);
            case "wrong key" -> Car.encode(Cid.ofBlock(forged), blocks);
            case "foreign" -> net.export(bo);
            case "html" -> Bytes.wrap("<html>".repeat(20).getBytes(UTF_8));
            default -> Car.encode(car.root(), blocks);
        };
    }

    @Test
    void c8AfterAMoveWithANewKeyOneWriteIsEnough() {
        addTrack(ana, "before");
        sync();
        try (TestNetwork newHost = new TestNetwork(net.network)) {
            net.intercept(request -> request.path().equals("/" + ana)
                    ? net.documentWithPds(request, newHost.url())
                    : request.path().endsWith("getRepo")
                            ? new HttpError(400, "RepoDeactivated", "moved").toResponse()
                            : null);
            net.network.rotateKey(ana, TestNetwork.key("new host"));
            unheardTrack(ana, "during");
            addTrack(ana, "after");
            sync();
            assertThat(titles()).containsExactly("after", "during", "before");
        }
    }

    @Test
    void c9StatusFramesThatComeAgainNeverShowAnInactiveAccount() throws InterruptedException {
        addTrack(ana, "song");
        for (AccountStatus status :
                List.of(AccountStatus.DEACTIVATED, AccountStatus.ACTIVE, AccountStatus.DEACTIVATED)) {
            net.setStatus(ana, status);
            sync();
        }
        weir.close();
        try (Database database = weir.openForWriting()) {
            database.run(
                    sql -> sql.update("UPDATE stream_position SET seq = 0")); // as if the crash came before any save
        }
        start(TestWeir.music());
        sync();
        assertThat(titles()).isEmpty();
        assertThat(weir.sql("SELECT active FROM accounts")).containsExactly("f");
        assertThat(refusals().get("old_seq").intValue())
                .as("all five frames after the first commit's were repeats")
                .isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({
        "false,deactivated,0",
        "false,suspended,0",
        "false,takendown,0",
        "false,deleted,0",
        "false,notInventedYet,0",
        "true,throttled,1",
        "true,desynchronized,1"
    })
    void everyStatusCanBeUndoneAndCountsFollow(boolean active, String reason, int likes) {
        RecordUri track = addTrack(ana, "song");
        like(bo, track);
        sync();
        net.setStatus(bo, new AccountStatus(active, reason));
        sync();
        assertThat(client.likes(track)).isEqualTo(likes);
        assertThat(weir.sql("SELECT _uri FROM APP.likes")).hasSize(reason.equals("deleted") ? 0 : 1);
        unheardTrack(bo, "meanwhile");
        net.setStatus(bo, AccountStatus.ACTIVE);
        net.commit(bo);
        sync();
        assertThat(client.likes(track)).isOne();
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    @Test
    void aSuspensionWhoseEndWasMissedIsLiftedWhenPdsAndRelayAgree() {
        addTrack(ana, "song");
        net.network.send(Frame.account(ana, new AccountStatus(false, "suspended"), Instant.now()));
        sync();
        assertThat(titles()).isEmpty();
        assertThat(weir("audit", "--all", "--repair").succeeded())
                .contains("was suspended here, and is active at its PDS");
        assertThat(titles()).containsExactly("song");
    }

    @Test
    void aBackfillOfADeletedAccountLeavesNothingQueued() {
        addTrack(ana, "song");
        net.intercept("getRepoStatus", request -> new HttpError(400, "RepoNotFound", "gone").toResponse());
        net.setStatus(ana, AccountStatus.DELETED);
        sync();
        assertThat(weir("backfill", ana).failed()).contains("is deleted");
        assertThat(client.status().at("/backfill/waiting").intValue()).isZero();
    }

    @Test
    void aRecordThatIsDeletedWhileNoAppWantsItDoesNotComeBack() {
        RecordUri track = addTrack(ana, "song");
        RecordUri like = like(bo, track);
        sync();
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.put("app.yaml", "tables: {tracks: fm.plyr.track}");
        start(new AppFiles("music", files));
        sync();
        start(new AppFiles("music", files)); // by now the tables that wanted likes are gone
        net.delete(like);
        sync();
        start(TestWeir.music());
        sync();
        assertThat(client.likes(track)).isZero();
    }

    @Test
    void aTombstonedDidCountsAsDeleted() {
        addTrack(ana, "song");
        sync();
        net.intercept(request ->
                request.path().equals("/" + ana) ? new HttpError(410, "Gone", "tombstoned").toResponse() : null);
        net.network.rename(ana, new Handle("ana.test"), Instant.now());
        sync();
        assertThat(weir.sql("SELECT _uri FROM APP.tracks")).isEmpty();
    }

    @Test
    void aHandleHasOneOwnerAtATime() {
        RecordUri first = addTrack(bo, "first owner");
        sync();
        net.network.rename(
                ana, new Handle("bo.test"), Instant.now()); // the older account, so the handle now leads to it
        RecordUri second = addTrack(ana, "second owner");
        sync();
        assertThat(Stream.of(first, second)
                        .map(track -> view(track).at("/author/handle").asText()))
                .containsExactly("handle.invalid", "bo.test");
        assertThat(Json.each(client.query("getArtistTracks", "actor", "bo.test"), "/uri"))
                .containsExactly(second.toString());
    }
}

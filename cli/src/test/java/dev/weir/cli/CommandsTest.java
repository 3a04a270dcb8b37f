package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.Backfill;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.SessionLock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that explain, move and rebuild data. */
class CommandsTest extends Scenario {
    @TempDir
    Path folder;

    private Path file(String name, Bytes content) throws IOException {
        return Files.write(folder.resolve(name), content.toArray());
    }

    private String why(Object subject) {
        return weir("why", subject).succeeded();
    }

    @Test
    void whySaysWhereEachRecordStandsAndWhatToDo() {
        Did cy = net.signUp("cy");
        RecordUri hidden = addTrack(cy, "hidden");
        net.setStatus(cy, new AccountStatus(false, "takendown"));
        RecordUri served = addTrack(ana, "song");
        RecordUri invalid = net.create(ana, TRACK, with(track("bad"), "duration", "long"));
        RecordUri outranked = like(ana, served);
        like(ana, served);
        RecordUri deleted = addTrack(ana, "gone");
        net.delete(deleted);
        RecordUri forged = new RecordUri(ana, net.newPath(TRACK));
        net.network.send(net.network.forge(
                ana, List.of(Write.put(forged.path(), track("forged"))), TestNetwork.key("thief"), Instant.now()));
        RecordUri unseen = unheardTrack(bo, "unseen");
        sync();

        assertThat(why(" at://ana.test/" + served.path())).startsWith(served + ": served");
        assertThat(why(outranked)).contains("The view like shows a newer record in its place");
        assertThat(why(invalid)).contains(": quarantined", "at the path duration", "must be an integer");
        assertThat(why(hidden)).contains(": hidden", "takendown");
        assertThat(why(forged)).contains(": refused", "bad_signature");
        assertThat(why(deleted)).contains(": absent", "weir verify");
        assertThat(why(unseen)).contains(": never seen", "weir backfill " + bo);
        assertThat(why("at://" + ana + "/com.example.other/1")).contains("No app has a table for com.example.other");
        assertThat(why("@Ana.test")).contains("is tracked", "3 indexed, 1 quarantined", "bad_signature");
        assertThat(why("nobody.test")).contains(": never seen");
        assertThat(Json.parse(weir("why", "--json", served).succeeded())
                        .get("verdict")
                        .asText())
                .isEqualTo("served");
        assertThat(weir("why").status()).isEqualTo(2);
        assertThat(weir("why", "https://example.test").status()).isEqualTo(2);
    }

    @Test
    void commandsKnowWhatQueriesHaveJustShown() {
        RecordUri track = addTrack(ana, "song");
        sync();
        assertThat(why(track)).contains(": served");

        net.network.rename(ana, new Handle("anna.test"), Instant.now());
        sync();
        assertThat(why("anna.test")).startsWith(ana + ": served");

        net.network.rename(ana, new Handle("annie.test"), Instant.now());
        sync();
        assertThat(weir("quarantine", "--account", "annie.test").status()).isZero();

        net.delete(track);
        sync();
        assertThat(why(track)).contains(": absent");
    }

    @Test
    void statusNamesTheSessionWhoseLockHoldsUpTheIndexer() {
        sync();
        String schema = client.status().at("/apps/0/generation").asText();
        try (Database database = weir.openForWriting()) {
            database.run(sql -> {
                sql.execute("SET LOCAL application_name = 'report'; SET LOCAL idle_in_transaction_session_timeout = 0");
                sql.execute("LOCK TABLE " + schema + ".tracks IN SHARE MODE");
                int pid = sql.list("SELECT pg_backend_pid()", row -> row.getInt(1))
                        .get(0);
                addTrack(ana, "song");
                Client.eventually()
                        .until(() -> !client.status().get("obstacles").isEmpty());
                assertThat(weir("status").succeeded())
                        .startsWith("Catching up, but something is held up.")
                        .contains(
                                "Indexing music waits for a lock of PostgreSQL's process " + pid,
                                ", report)",
                                "pg_terminate_backend(" + pid + ")");
            });
        }
        sync();
        assertThat(client.status().get("obstacles")).isEmpty();
    }

    @Test
    void aSlipInNamingTheWeirOrTheAppIsExplained() {
        sync();
        assertThat(Outcome.of("status", "--admin", client.admin().getPort()).succeeded())
                .contains("music, live");
        assertThat(Outcome.of("status", "--admin", client.api()).failed()).contains("is not the admin port of a Weir");
        assertThat(weir("replay", "music").err())
                .contains("\"music\" belongs to no option. If it is an app, write --app before it");
    }

    @Test
    void importTakesSoundFilesAndRefusesTheRestWithTheirCause() throws IOException {
        sync();
        RecordUri doomed = unheardTrack(ana, "doomed");
        Path older = file("older.car", net.export(ana));
        net.quietly(doomed, null);
        IntStream.range(0, 3)
                .forEach(n -> net.quietly(
                        new RecordUri(ana, net.newPath(TRACK)),
                        with(track("t" + n), "noise", Bytes.wrap(new byte[900_000]))));
        Path newer = file("my newer.car", net.export(ana));
        Path truncated = file("truncated.car", net.export(ana).slice(0, 2000));

        assertThat(weir("import", older).succeeded()).contains("added: 1");
        assertThat(view(doomed).at("/record/title").asText()).isEqualTo("doomed");
        assertThat(weir(
                                "import",
                                truncated,
                                file("huge.car", Bytes.wrap(new byte[9_000_000])),
                                file("empty.car", Bytes.wrap(new byte[0])),
                                newer,
                                older)
                        .failed())
                .contains(
                        "cut short",
                        "larger than the limit",
                        "is empty",
                        "added: 3, changed: 0, removed: 1",
                        "older than",
                        "4 of 5 files");
        assertThat(weir("import", newer).succeeded()).contains("added: 0, changed: 0, removed: 0");
        assertThat(weir("import", folder.resolve("missing.car")).status()).isEqualTo(2);
        addTrack(ana, "continues the chain");
        sync();
        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(net.calls("getRepo")).isZero();
    }

    @Test
    void anImportAndAFetchOfOneLargeRepositoryTakeTurns() throws IOException {
        IntStream.range(0, 20)
                .forEach(n -> net.quietly(
                        new RecordUri(ana, net.newPath(TRACK)),
                        with(track("t" + n), "noise", Bytes.wrap(new byte[900_000]))));
        Path file = file("large.car", net.export(ana));
        StopSignal release = new StopSignal();
        net.intercept("getRepo", request -> {
            release.await();
            return null;
        });
        client = weir.start(TestWeir.withUsualLimits(net.url(), Backfill.ALL), TestWeir.music());
        Client.eventually().until(() -> net.calls("getRepo") == 1);
        CompletableFuture<Outcome> importing =
                CompletableFuture.supplyAsync(() -> weir("import", file), work -> new Thread(work).start());
        Client.eventually()
                .during(Duration.ofSeconds(2))
                .until(() -> client.status().get("jobs").size() == 1);
        release.raise();
        importing.join().succeeded();
        sync();
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    @Test
    void anImportedAccountIsCheckedWithItsPdsWhereHistoryIsWanted() throws IOException {
        RecordUri doomed = unheardTrack(ana, "deleted since the backup");
        Path backup = file("backup.car", net.export(ana));
        net.quietly(doomed, null);
        start(Backfill.SEEN);
        weir("import", backup).succeeded();
        sync();
        assertThat(titles()).isEmpty();
    }

    @Test
    void exportWritesLinesOrAVerifiedCarAndNeverHalfAFile() throws IOException {
        RecordUri track = addTrack(ana, "é\0");
        RecordUri like = like(bo, track);
        sync();
        assertThat(Client.cidsOf(Json.lines(weir("export", "ana.test").succeeded())))
                .containsOnlyKeys(track.toString());
        weir("export", "--collection", LIKE, "--out", folder.resolve("likes.jsonl"))
                .succeeded();
        assertThat(Client.cidsOf(Json.lines(Files.readString(folder.resolve("likes.jsonl")))))
                .containsOnlyKeys(like.toString());
        Path car = folder.resolve("ana.car");
        weir("export", ana, "--out", car).succeeded();
        assertThat(car).hasBinaryContent(net.export(ana).toArray());

        net.intercept("getRepo", request -> TestNetwork.car(net.export(bo)));
        assertThat(weir("export", ana, "--car", "--out", car).failed()).contains("another account");
        assertThat(car).hasBinaryContent(net.export(ana).toArray());
        assertThat(folder.toFile().list()).containsOnly("likes.jsonl", "ana.car");
    }

    @Test
    void verifyProvesPresenceAndAbsenceAndTakesNoHostsWordForEither() {
        IntStream.range(0, 50).forEach(n -> addTrack(ana, "filler"));
        RecordUri track = addTrack(ana, "song");
        Function<Object, Outcome> verify = uri ->
                Outcome.of("verify", uri, "--plc", net.url(), "--handle-resolver", net.url(), "--outbound", "loopback");
        assertThat(verify.apply("at://ana.test/" + track.path()).succeeded())
                .contains("Verified: " + track, net.cids().get(track.toString()), "\"song\"");
        assertThat(verify.apply(new RecordUri(ana, net.newPath(TRACK))).succeeded())
                .startsWith("Verified absent");

        net.intercept("getRecord", request -> new HttpError(400, "RecordNotFound", "trust me").toResponse());
        assertThat(verify.apply(track).succeeded()).startsWith("Verified: ");
        Car whole = Car.decode(net.export(ana));
        net.intercept(
                "getRecord",
                request -> TestNetwork.car(Car.encode(whole.root(), Map.of(whole.root(), whole.find(whole.root())))));
        assertThat(verify.apply(track).failed()).contains("Not verified", "proof is incomplete");
    }

    @Test
    void tailFollowsOnlyWhatItsFiltersName() {
        addTrack(ana, "before");
        sync();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        StopSignal stop = new StopSignal();
        CompletableFuture<Outcome> tail = CompletableFuture.supplyAsync(
                () -> Outcome.run(
                        out,
                        err,
                        stop,
                        "tail",
                        "--collection",
                        TRACK,
                        "--account",
                        "ana.test",
                        "--json",
                        "--admin",
                        client.admin()),
                work -> new Thread(work).start());
        Client.eventually().until(() -> err.toString(UTF_8).contains("Following"));
        like(ana, addTrack(bo, "another account"));
        RecordUri track = addTrack(ana, "shown");
        net.delete(track);
        Client.eventually().until(() -> out.toString(UTF_8).contains("delete"));
        stop.raise();
        assertThat(Json.lines(tail.join().succeeded()))
                .extracting(line -> line.get("action").asText() + " "
                        + line.get("uri").asText() + line.at("/value/title").asText())
                .containsExactly("put " + track + "shown", "delete " + track);
    }

    @Test
    void noQueryFailsOrGoesBackWhileAnAppIsReplayedUnderLoad() {
        RecordUri track = addTrack(ana, "song");
        sync();
        CompletableFuture<Outcome> replays = CompletableFuture.supplyAsync(
                () -> weir("replay", "--app", "music", "--app", "Music"), work -> new Thread(work).start());
        int likers = 0;
        for (int seen = 0; !replays.isDone(); ) {
            like(net.signUp("liker" + likers++), track);
            int now = view(track).get("likeCount").intValue();
            assertThat(now).isGreaterThanOrEqualTo(seen);
            seen = now;
            Client.eventually().until(() -> client.status().get("cursor").longValue() == net.network.lastSeq());
        }
        assertThat(replays.join().succeeded()).contains("has been rebuilt");
        sync();
        assertThat(client.likes(track)).isEqualTo(likers);
        assertThat(client.status().at("/apps/0/generation").asText()).endsWith("_gen_3");
        assertThat(weir("replay", "--app", "musik").failed()).contains("Did you mean music?");
    }

    @Test
    void aCommandSaysWhenTheVariableNarrowsIt() {
        sync();
        for (String command : List.of("replay", "quarantine")) {
            Outcome narrowed = Outcome.withVariables(Map.of("WEIR_APP", "music"), command, "--admin", client.admin());
            narrowed.succeeded();
            assertThat(narrowed.err()).contains("WEIR_APP limits this to music.");
        }
        assertThat(weir("quarantine", "--app", "music").err()).isEmpty();
    }

    @Test
    void aReplayThatIsInterruptedHarmsNothingAndGoesOnAtTheNextStart() {
        addTrack(ana, "song");
        sync();
        JsonNode before = client.query("getLatestTracks");
        try (Database database = weir.openForWriting();
                SessionLock share = database.lock("generation-2-0")) {
            assertThat(share.tryAcquire()).isTrue(); // so that it cannot finish
            Client.ok(Client.send(HttpRequest.newBuilder(client.admin().resolve("/jobs"))
                    .POST(HttpRequest.BodyPublishers.ofString("{\"kind\":\"replay\",\"app\":\"music\"}"))));
            Client.eventually().until(() -> client.status().get("apps").size() == 2);
            start(TestWeir.music());
            assertThat(client.query("getLatestTracks")).isEqualTo(before);
        }
        sync();
        assertThat(client.status().at("/apps/0/generation").asText()).doesNotEndWith("_gen_1");
        assertThat(client.query("getLatestTracks")).isEqualTo(before);
    }

    @Test
    void aWebPageCannotStartAJob() {
        sync();
        HttpRequest.Builder request = HttpRequest.newBuilder(client.admin().resolve("/reset-cursor?cursor=0"))
                .POST(HttpRequest.BodyPublishers.noBody());
        assertThat(Client.send(request.header("Origin", "https://example.test")).statusCode())
                .isEqualTo(403);
    }

    @Test
    void backfillNamesEachAccountThatItCouldNotFetch() {
        unheardTrack(ana, "old");
        sync();
        assertThat(weir("backfill", "@ana.test", "nobody.test").failed())
                .contains("nobody.test cannot be resolved", "Fetched 1 of 2 accounts");
        assertThat(titles()).containsExactly("old");
    }
}

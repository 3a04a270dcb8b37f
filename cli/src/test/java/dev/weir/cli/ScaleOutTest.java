package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.Roles.Role;
import dev.weir.embedded.postgres.EmbeddedPostgres;
import dev.weir.embedded.process.Programs;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.Prefix;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Roles that share nothing but Kafka and PostgreSQL. {@code bench/run cluster} does the same with real kills. */
class ScaleOutTest extends Scenario {
    private final Resources processes = new Resources();

    @AfterEach
    void stopAll() {
        processes.close();
    }

    private TestWeir process(Role role) {
        return processes.keep(weir.only(new Roles(Set.of(role), null)));
    }

    private Client start(TestWeir process, AppFiles... apps) {
        return process.start(TestWeir.settingsFor(net.url()), apps);
    }

    private void writeAndCheck(RecordUri track, String round) {
        int before = client.likes(track);
        IntStream.range(0, 8).forEach(n -> like(net.signUp(round + n), track));
        sync();
        assertThat(client.likes(track)).isEqualTo(before + 8);
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    private void awaitIndexers(int count) {
        Client.eventually().until(() -> client.status().at("/apps/0/indexers").intValue() == count);
    }

    @Test
    void aReplayWithNoIndexerSaysWhyItWaits() {
        client = start(process(Role.INGEST), TestWeir.music());
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        CompletableFuture<Outcome> replay = CompletableFuture.supplyAsync(() ->
                Outcome.run(new ByteArrayOutputStream(), err, new StopSignal(), "replay", "--admin", client.admin()));
        Client.eventually().until(() -> err.toString(UTF_8).contains("This job has not begun."));

        start(process(Role.INDEXER));
        assertThat(replay.join().err()).containsOnlyOnce("This job has not begun.");
        replay.join().succeeded();
    }

    @Test
    void indexersShareTheLogAStandbyTakesOverAndAnyAdminPortSpeaksForAll() {
        client = start(process(Role.API));
        assertThat(client.status().at("/ingest/state").asText()).isEqualTo("absent");
        assertThat(client.status().get("apps")).as("an API chooses no apps").isEmpty();
        assertThat(weir("status").succeeded()).contains("No process reads the relay. Start one with the role ingest.");
        RecordUri track = addTrack(ana, "song");
        TestWeir ingest = process(Role.INGEST);
        assertThat(start(ingest, TestWeir.music()).api()).isNull();
        Client.eventually()
                .until(() -> client.status().at("/ingest/verifiedCommits").intValue() == 1);
        assertThat(client.status().get("caughtUp").booleanValue())
                .as("with no indexer")
                .isFalse();
        assertThat(weir("status").succeeded())
                .startsWith("Not catching up: an app has no indexer.")
                .contains("No process indexes music. Start one with the role indexer");

        TestWeir first = process(Role.INDEXER);
        TestWeir second = process(Role.INDEXER);
        List<Client> indexers = List.of(start(first), start(second));
        Client standby = start(process(Role.INGEST));
        assertThat(standby.status().at("/ingest/state").asText()).isEqualTo("standby");
        awaitIndexers(2);
        sync();
        assertThat(weir("status").succeeded())
                .contains("offsets behind, 2 indexers")
                .doesNotContain("Held up");
        writeAndCheck(track, "a");
        assertThat(indexers)
                .allMatch(
                        indexer -> indexer.metric("weir_indexer_records_total{app=\"music\",outcome=\"indexed\"}") > 0);
        weir("replay").succeeded();

        ingest.close();
        first.close();
        writeAndCheck(track, "b");
        assertThat(standby.status().at("/ingest/state").asText()).isEqualTo("running");
        assertThat(client.status().at("/apps/0/indexers").intValue()).isOne();
        weir("replay").succeeded();
        assertThat(client.likes(track)).isEqualTo(16);
    }

    @Test
    void caughtUpWaitsForALookUpInAnotherProcess() {
        client = start(process(Role.API));
        start(process(Role.INGEST), TestWeir.music());
        start(process(Role.INDEXER));
        CompletableFuture<Response> answer = new CompletableFuture<>();
        net.intercept(request -> request.path().endsWith("resolveHandle") ? answer.join() : null);
        addTrack(ana, "song");
        try {
            Client.eventually().until(() -> titles().size() == 1);
            assertThat(client.status().get("caughtUp").booleanValue()).isFalse();
        } finally {
            answer.complete(null);
        }
        sync();
        assertThat(Json.each(client.query("getLatestTracks"), "/author/handle")).containsExactly("ana.test");
    }

    @Test
    void anApiAnswersFromAStreamingReplicaAndIsCaughtUpOnlyWhenThatIs(@TempDir Path folder) throws IOException {
        Path backup = Path.of(weir.setting("BINDIR"), "pg_basebackup");
        assumeTrue(Files.isExecutable(backup), "Skipped: this PostgreSQL has no pg_basebackup");
        Client primary = start(weir, TestWeir.music());
        Programs.Result copied = Programs.run(List.of(
                backup.toString(),
                "-R",
                "-c",
                "fast",
                "--no-sync",
                "-D",
                folder.resolve("data").toString(),
                "-d",
                TestServers.postgres()));
        assertThat(copied.succeeded()).as(copied.output()).isTrue();
        Files.writeString(
                folder.resolve("password"),
                URI.create(TestServers.postgres()).getUserInfo().split(":")[1]);
        PostgresAddress replica = PostgresAddress.parse(
                processes.keep(EmbeddedPostgres.start(folder, null)).url());
        Database control = processes.keep(Database.forReading(replica, new Prefix("control"), "test", 1));
        client = start(processes.keep(weir.only(new Roles(Set.of(Role.API), replica))));
        addTrack(ana, "one");
        sync();
        assertThat(titles()).containsExactly("one");

        control.run(sql -> sql.execute("SELECT pg_wal_replay_pause()"));
        addTrack(ana, "two");
        primary.awaitCaughtUp(net.network.lastSeq());
        assertThat(titles()).containsExactly("one");
        assertThat(client.status().get("caughtUp").booleanValue()).isFalse();
        control.run(sql -> sql.execute("SELECT pg_wal_replay_resume()"));
        sync();
        assertThat(titles()).containsExactly("two", "one");
    }
}

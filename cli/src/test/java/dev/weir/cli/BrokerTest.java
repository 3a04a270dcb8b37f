package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.kafka.EmbeddedKafka;
import dev.weir.embedded.process.Ports;
import dev.weir.embedded.process.Programs;
import dev.weir.ingest.Backfill;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With a broker of the test's own, whose files it can read, stop and turn back. */
class BrokerTest extends Scenario {
    @TempDir
    Path folder;

    private int port;
    private EmbeddedKafka broker;

    @BeforeEach
    void startBroker() throws IOException {
        port = port == 0 ? Ports.free(1).get(0) : port;
        broker = EmbeddedKafka.start(Files.createDirectories(folder.resolve("kafka")), port);
        weir.useKafka(broker.bootstrapServers());
    }

    @AfterEach
    void stopBroker() {
        weir.close();
        broker.close();
    }

    @Test
    void d9FramesThatComeWhileKafkaIsAwayAreNotLost() throws IOException {
        RecordUri track = addTrack(ana, "song");
        sync();
        broker.close();
        like(bo, track);
        Client.eventually().until(() -> client.metric("weir_commits_verified_total") == 2);
        assertThat(titles()).as("queries need no broker").containsExactly("song");
        Client.eventually().until(() -> client.metric("weir_kafka_up") == 0);
        assertThat(client.metric("weir_cursor_age_seconds")).isPositive();
        Client.eventually().until(() -> Double.isNaN(client.metric("weir_indexer_lag_seconds{app=\"music\"}")));
        startBroker();
        sync();
        Client.eventually().until(() -> client.metric("weir_kafka_up") == 1);
        assertThat(client.likes(track)).isOne();
        assertThat(net.requests)
                .filteredOn(request -> request.path().equals("/" + bo))
                .hasSize(1);
    }

    @Test
    void d13ALogThatHasLostItsTailIsNoticedAndEverythingIsRebuiltAndAudited() throws IOException {
        RecordUri doomed = addTrack(ana, "deleted in the lost tail");
        sync();
        stopBroker();
        assertThat(Programs.run(List.of(
                                "cp",
                                "-R",
                                folder.resolve("kafka").toString(),
                                folder.resolve("older").toString()))
                        .succeeded())
                .isTrue();
        startBroker();
        net.delete(doomed);
        like(bo, addTrack(ana, "written in the lost tail"));
        start(TestWeir.music());
        sync();
        String schema = client.status().at("/apps/0/generation").asText();
        stopBroker();
        FileTrees.delete(folder.resolve("kafka"));
        Files.move(folder.resolve("older"), folder.resolve("kafka"));

        startBroker();
        IntStream.range(0, 50).forEach(n -> addTrack(net.signUp("later" + n), "makes the log grow"));
        start(TestWeir.music());
        sync();
        assertThat(client.status().at("/backfill/lastGap/cause").asText()).contains("the log has lost entries");
        assertThat(client.status().at("/apps/0/generation").asText()).isNotEqualTo(schema);
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    @Test
    void b12AndC10CompactionRemovesWhatIsDeletedAndAReplayChangesNoByte() throws Exception {
        Did cy = net.signUp("cy");
        addTrack(cy, "secret of a deleted account");
        RecordUri found = addTrack(ana, "secret that a resync finds gone");
        RecordUri future = net.create(ana, TRACK, with(track("future"), "createdAt", "9999-01-01T00:00:00Z"));
        RecordUri edited = addTrack(bo, "secret draft");
        Stream.of(ana, bo, cy, bo).forEach(liker -> like(liker, future));
        unheardTrack(bo, "backfilled");
        start(Backfill.ALL);
        sync();
        JsonNode indexedAt = view(future).get("indexedAt");
        net.put(edited, track("final"));
        net.quietly(found, null);
        net.commit(ana);
        net.setStatus(cy, AccountStatus.DELETED);
        sync();
        Supplier<List<String>> answers = () -> Stream.of(
                        client.call("getLatestTracks"),
                        client.call("getLatestTracks", "limit", 1),
                        client.call("getLikes", "uri", future),
                        client.call("getActorLikes", "actor", "bo.test"),
                        client.call("getArtist", "actor", ana),
                        Client.get(client.admin() + "/records"))
                .map(Client::ok)
                .toList();
        List<String> before = answers.get();
        assertThat(logFiles()).contains("secret");

        hurryCompaction();
        Client.eventually().pollInterval(Duration.ofSeconds(1)).until(() -> {
            start(Backfill.ALL); // each start writes the tick that otherwise comes hourly
            return !logFiles().contains("secret");
        });
        sync();
        net.requests.clear();
        weir("replay", "--app", "music").succeeded();
        assertThat(answers.get()).isEqualTo(before);
        assertThat(view(future).get("indexedAt")).isEqualTo(indexedAt);
        assertThat(net.requests).as("a replay needs no network").allMatch(TestNetwork::isSubscription);
    }

    private void hurryCompaction() throws InterruptedException, ExecutionException {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
            List<AlterConfigOp> changes = Stream.of(
                            "max.compaction.lag.ms", "delete.retention.ms", "file.delete.delay.ms")
                    .map(name -> new AlterConfigOp(new ConfigEntry(name, "200"), AlterConfigOp.OpType.SET))
                    .toList();
            admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, weir.topic()), changes))
                    .all()
                    .get();
        }
    }

    /** Every value in the topic's segment files, also those that are waiting to be removed. */
    private String logFiles() throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path file : FileTrees.list(folder.resolve("kafka"))) {
            if (file.toString().contains(weir.topic())
                    && file.getFileName().toString().contains(".log")) {
                try {
                    MemoryRecords.readableRecords(ByteBuffer.wrap(Files.readAllBytes(file)))
                            .records()
                            .forEach(record -> text.append(record.hasValue() ? UTF_8.decode(record.value()) : ""));
                } catch (NoSuchFileException e) {
                    return logFiles();
                }
            }
        }
        return text.toString();
    }
}

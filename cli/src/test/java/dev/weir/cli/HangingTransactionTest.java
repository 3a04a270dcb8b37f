package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.MarkerThief;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kafka acknowledges a transaction, commits it in one partition, and leaves it open in the other. */
class HangingTransactionTest extends Scenario {
    private static MarkerThief kafka;

    @BeforeAll
    static void startBroker(@TempDir Path folder) throws IOException {
        kafka = new MarkerThief(folder);
    }

    @AfterAll
    static void stopBroker() throws IOException {
        kafka.close();
    }

    @BeforeEach
    void useBroker() {
        weir.useKafka(kafka.bootstrapServers());
    }

    /** Enough to have some in each partition. */
    private List<Did> newAccounts() {
        return IntStream.range(0, 24).mapToObj(n -> net.signUp("new" + n)).toList();
    }

    /** Not before the tick that ingest writes to each partition when it starts. */
    private void steal(int nth) {
        Client.eventually()
                .until(() -> keys("read_committed").stream()
                                .filter(key -> key.contains("tick"))
                                .count()
                        == 2);
        kafka.steal(nth);
    }

    private void assertExactWithoutAnAudit() {
        sync();
        assertThat(keys("read_uncommitted"))
                .as("what was left open has been aborted, and not left to share the fate of the next transaction")
                .hasSizeGreaterThan(keys("read_committed").size());
        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(client.status().at("/backfill/lastGap/cause").asText()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFirstRecordsOfNewAccountsComeAgainFromTheRelay(boolean hasCursor) {
        List<Did> accounts = newAccounts();
        client = weir.start(TestWeir.with(
                IngestSettings.of(net.url(), hasCursor ? OptionalLong.of(0) : OptionalLong.empty(), Backfill.OFF)));
        Client.eventually()
                .until(() -> net.calls("subscribeRepos") > 0
                        && client.status().get("caughtUp").asBoolean());

        steal(1);
        accounts.forEach(did -> like(did, addTrack(did, "first")));

        assertExactWithoutAnAudit();
        assertThat(net.calls("getRepo")).isZero();
        assertThat(keys("read_committed"))
                .filteredOn(key -> key.startsWith("at://"))
                .hasSize(48)
                .doesNotHaveDuplicates();
    }

    /** The first transaction marks the account, and the second is the resync's own. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aRepairThatLosesAWriteIsRepeated(int nth) {
        Did did = newAccounts().stream()
                .filter(account ->
                        Utils.toPositive(Utils.murmur2(account.value().getBytes(UTF_8))) % 2 == 0)
                .findFirst()
                .orElseThrow();
        RecordUri doomed = addTrack(did, "doomed");
        sync();
        net.quietly(doomed, null);
        unheardTrack(did, "missed");

        steal(nth);
        net.commit(did);

        assertExactWithoutAnAudit();
        assertThat(titles()).containsExactly("missed");
    }

    private List<String> keys(String isolation) {
        List<TopicPartition> partitions =
                List.of(new TopicPartition(weir.topic(), 0), new TopicPartition(weir.topic(), 1));
        try (var reader = new KafkaConsumer<>(
                Map.<String, Object>of("bootstrap.servers", kafka.bootstrapServers(), "isolation.level", isolation),
                new StringDeserializer(),
                new ByteArrayDeserializer())) {
            reader.assign(partitions);
            reader.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
            List<String> keys = new ArrayList<>();
            while (partitions.stream().anyMatch(partition -> reader.position(partition) < ends.get(partition))) {
                reader.poll(Duration.ofMillis(100)).forEach(entry -> keys.add(entry.key()));
            }
            return keys;
        }
    }
}

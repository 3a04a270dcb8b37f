package dev.weir.cli.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.admin.recovery.LogRebuild;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.postgres.Database;
import dev.weir.testkit.TestServers;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;

/** One of the two servers has lost everything. */
class LostDataTest extends SharedServers {
    private final Did cy = net.signUp("cy");

    private List<JsonNode> populate() {
        like(bo, addTrack(ana, "liked"));
        net.delete(addTrack(bo, "deleted"));
        addTrack(cy, "hidden");
        net.setStatus(cy, AccountStatus.DEACTIVATED);
        RecordUri takenDown = addTrack(ana, "taken down");
        start(Backfill.SEEN);
        sync();
        weir("takedown", takenDown, "--reason", "a notice").succeeded();
        net.requests.clear();
        return client.items("getLatestTracks");
    }

    private void deleteTopic() throws ExecutionException, InterruptedException {
        try (Admin admin = kafka()) {
            admin.deleteTopics(List.of(weir.topic())).all().get();
            Client.eventually().until(() -> !admin.listTopics().names().get().contains(weir.topic()));
        }
    }

    private void makeTopic() throws ExecutionException, InterruptedException {
        try (Admin admin = kafka()) {
            admin.createTopics(List.of(new NewTopic(weir.topic(), 2, (short) 1)))
                    .all()
                    .get();
        }
    }

    @Test
    void aLostDatabaseIsRebuiltFromTheLogWithNoFetch() {
        List<JsonNode> before = populate();
        start(Backfill.SEEN);
        sync();
        weir.close();
        long cursor = net.network.lastSeq();
        loseTheDatabase();
        Did dee = net.signUp("dee");
        addTrack(dee, "meanwhile");
        net.requests.clear();

        client = weir.start(
                TestWeir.with(IngestSettings.of(net.url(), OptionalLong.empty(), Backfill.SEEN)), TestWeir.music());
        sync();

        assertThat(titles()).containsExactly("meanwhile", "liked");
        assertThat(client.items("getLatestTracks")).containsAll(before);
        assertThat(net.subscriptions()).containsExactly(cursor);
        assertThat(net.requests)
                .filteredOn(request -> request.path().endsWith("getRepo"))
                .allMatch(request -> request.all("did").contains(dee.value()));
        assertThat(client.status().at("/backfill/lastGap/cause").asText()).isEqualTo("the database was lost");
        assertThat(weir("takedown", "--list").succeeded()).contains("a notice");
    }

    @Test
    void aLostLogIsRebuiltFromTheDatabaseWithNoFetch() throws Exception {
        RecordUri invalid = net.create(ana, TRACK, Json.record("{'title':7}"));
        List<JsonNode> before = populate();
        assertThat(offline("rebuild-log").failed()).contains("still running");
        stopWithAllReadersLevel();
        assertThat(offline("rebuild-log").failed()).contains("the log is not lost");
        deleteTopic();
        assertThat(run().failed()).contains("is missing", "weir rebuild-log");

        assertThat(Json.parse(offline("rebuild-log", "--json").succeeded()))
                .isEqualTo(Json.parse("{\"accounts\":3,\"records\":5,\"missing\":0,\"marked\":0,\"cursor\":%d}"
                        .formatted(net.network.lastSeq())));
        start(Backfill.SEEN);
        assertThat(client.items("getLatestTracks")).as("from the old tables").isEqualTo(before);
        sync();

        assertThat(client.items("getLatestTracks")).isEqualTo(before);
        assertThat(weir("why", invalid).succeeded()).contains("quarantined");
        assertThat(weir("takedown", "--list").succeeded()).contains("a notice");
        assertThat(net.calls("getRepo")).isZero();
        assertThat(client.status().at("/backfill/lastGap/cause").asText()).contains("lost");
        net.setStatus(cy, AccountStatus.ACTIVE);
        sync();
        assertThat(titles()).containsExactlyInAnyOrder("liked", "hidden");
    }

    @Test
    void whatTheLedgerAndTheTablesDisagreeOnIsFetchedAgain() throws Exception {
        RecordUri lacking = addTrack(ana, "not in the tables");
        RecordUri unknown = addTrack(bo, "not in the ledger");
        start(Backfill.SEEN);
        sync();
        JsonNode before = view(unknown);
        String schema = client.status().at("/apps/0/generation").asText();
        stopWithAllReadersLevel();
        execute(
                "DELETE FROM %s.tracks WHERE _uri = '%s'; DELETE FROM records WHERE uri = '%s'; DELETE FROM accounts WHERE did = '%s'"
                        .formatted(schema, lacking, unknown, bo));
        deleteTopic();
        try (Database database = weir.openForWriting()) {
            assertThatThrownBy(() -> LogRebuild.run(KafkaAddress.parse(TestServers.kafka()), database, written -> {
                        throw new IllegalStateException("stopped");
                    }))
                    .hasMessage("stopped");
        }
        assertThat(run().failed()).contains("only partly rebuilt");

        assertThat(offline("rebuild-log").succeeded()).contains("no table held: 1", "fetched again: 2");
        start(Backfill.SEEN);
        sync();

        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(view(unknown)).isEqualTo(before);
    }

    @Test
    void aTopicThatIsReplacedUnderARunningWeirCostsNoTable() throws Exception {
        List<JsonNode> before = populate();
        deleteTopic();
        makeTopic();

        Client.eventually()
                .untilAsserted(
                        () -> assertThat(Client.get(client.admin() + "/status").body())
                                .contains("weir rebuild-log"));

        assertThat(client.items("getLatestTracks")).isEqualTo(before);
        assertThat(select("SELECT reader FROM reader_offsets WHERE caught_up_at = '-infinity'"))
                .isEmpty();
        weir.close();
        append("somebody else's", "1");
        assertThat(offline("rebuild-log").failed()).contains("has entries", "Nothing was changed");
    }
}

package dev.weir.cli.monitoring;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.ManualPage;
import dev.weir.cli.harness.NotesApp;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.harness.Tools;
import dev.weir.cli.settings.Roles;
import dev.weir.embedded.process.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest extends Scenario {
    private static final String LIVE_ROWS = "weir_socket_to_row_seconds_count{app=\"music\"}";
    private static final String INDEXED = "weir_indexer_records_total{app=\"music\",outcome=\"indexed\"}";

    private static Stream<String> lines(Client process) {
        return Client.ok(Client.get(process.admin() + "/metrics")).lines();
    }

    /** Names with their labels. */
    private static Set<String> series(Client process) {
        return lines(process)
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(0, line.lastIndexOf(' ')))
                .collect(toSet());
    }

    private static void assertLabelsAreDocumented(Set<String> series) {
        for (List<String> row : ManualPage.of("docs/metrics.md").rowsStartingWith("`weir_")) {
            for (String name : ManualPage.find("`(\\w+)`", row.get(0))) {
                Set<String> labels = series.stream()
                        .filter(one -> one.startsWith(name + "{") || one.startsWith(name + "_count{"))
                        .flatMap(one -> ManualPage.find("[{,](\\w+)=", one).stream())
                        .collect(toSet());
                assertThat(labels)
                        .as(name)
                        .containsExactlyInAnyOrderElementsOf(ManualPage.find("`(\\w+)`", row.get(1)));
            }
        }
    }

    private static void awaitValue(Client process, String series, double value) {
        Client.eventually()
                .untilAsserted(
                        () -> assertThat(process.metric(series)).as(series).isEqualTo(value));
    }

    @Test
    void allThatIsUsedOrDocumentedIsThereBeforeAnyEventAndNoEventAddsASeries() {
        sync();
        Set<String> atStart = series(client);
        Set<String> used = Shipped.metricsIn(Shipped.queries()
                + Shipped.alerts().stream()
                        .map(alert -> alert.required("expr").asText())
                        .collect(joining(" ")));
        assertThat(used).hasSizeGreaterThanOrEqualTo(15).isSubsetOf(Shipped.metricsIn(atStart.toString()));

        Set<String> families = Shipped.metricsIn(lines(client)
                .filter(line -> line.startsWith("# TYPE ") && !line.endsWith("_seconds_max gauge"))
                .collect(joining(" ")));
        assertThat(Shipped.metricsIn(Shipped.text("docs/metrics.md"))).containsExactlyInAnyOrderElementsOf(families);
        assertThat(Shipped.metricsIn(Shipped.text("docs/runbook.md"))).isSubsetOf(families);
        assertLabelsAreDocumented(atStart);

        like(bo, addTrack(ana, "Valid"));
        net.create(ana, TRACK, track("Invalid").toBuilder().put("title", 5).build());
        sync();
        client.query("getLatestTracks");
        client.call("getTrack");
        List.of("nothing", "a.b.c", "x%22y").forEach(name -> Client.get(client.api() + "/xrpc/" + name));
        Client.get(client.api() + "/elsewhere");

        assertThat(series(client)).containsExactlyInAnyOrderElementsOf(atStart);
        awaitValue(client, "weir_api_requests_total{method=\"dev.weir.music.getLatestTracks\",status=\"200\"}", 1);
        awaitValue(client, "weir_api_requests_total{method=\"dev.weir.music.getTrack\",status=\"400\"}", 1);
        awaitValue(client, "weir_api_requests_total{method=\"unknown\",status=\"501\"}", 3);
        awaitValue(client, "weir_api_requests_total{method=\"other\",status=\"404\"}", 1);
        awaitValue(client, "weir_api_duration_seconds_count{method=\"dev.weir.music.getTrack\"}", 1);
    }

    @Test
    void promtoolFindsNoFaultInTheNames(@TempDir Path folder) throws Exception {
        sync();
        Path scrape = Files.write(folder.resolve("scrape"), lines(client).toList());
        Process lint = Programs.builder(List.of(Tools.find("promtool"), "check", "metrics"))
                .redirectInput(scrape.toFile())
                .start();
        assertThat(lint.getInputStream()).hasContent("");
        assertThat(lint.waitFor()).isZero();
        assertThat(client.metric("weir_process_cpu_seconds_total")).isPositive();
    }

    @Test
    void onlyLiveRecordsCountFromSocketToRowAndSeriesComeAndGoWithTheirApp(@TempDir Path folder) {
        sync();
        addTrack(ana, "Heard");
        awaitValue(client, LIVE_ROWS, 1);
        unheardTrack(ana, "Fetched");
        weir("backfill", ana).succeeded();
        weir("replay").succeeded();
        awaitValue(client, INDEXED, 4);
        assertThat(client.metric(LIVE_ROWS)).isOne();
        addTrack(bo, "Heard by the new tables");
        awaitValue(client, INDEXED, 5);
        assertThat(client.metric(LIVE_ROWS)).isEqualTo(2);

        weir("apply", NotesApp.in(folder.resolve("notes")).folder()).succeeded();
        Client.eventually()
                .untilAsserted(() -> assertThat(series(client))
                        .contains(
                                "weir_api_requests_total{method=\"test.notes.getNotes\",status=\"500\"}",
                                "weir_socket_to_row_seconds_count{app=\"notes\"}",
                                "weir_indexer_lag_seconds{app=\"notes\"}"));
        weir("remove", "notes").succeeded();
        Client.eventually()
                .untilAsserted(() ->
                        assertThat(series(client)).contains(LIVE_ROWS).noneMatch(series -> series.contains("notes")));
    }

    @Test
    void lagIsSeenWithNoIndexerAliveAndEachProcessExportsWhatItsRolesKnow() {
        net.create(ana, TRACK, track("Invalid").toBuilder().put("title", 5).build());
        sync();
        weir.close();
        try (TestWeir active = only(Roles.Role.INGEST);
                TestWeir standby = only(Roles.Role.INGEST);
                TestWeir api = only(Roles.Role.API)) {
            Client ingest = active.start(TestWeir.settingsFor(net.url()));
            Client idle = standby.start(TestWeir.settingsFor(net.url()));
            Client server = api.start(TestWeir.settingsFor(net.url()));
            addTrack(ana, "Waiting");

            Client.eventually().until(() -> ingest.metric("weir_indexer_lag_seconds{app=\"music\"}") > 0);
            assertThat(ingest.metric("weir_indexer_lag_offsets{app=\"music\"}")).isPositive();
            assertThat(ingest.metric("weir_quarantine_records{app=\"music\"}")).isOne();
            assertThat(ingest.metric("weir_role{role=\"indexer\"}")).isZero();
            assertThat(ingest.metric("weir_kafka_up")).isOne();
            awaitValue(idle, "weir_ingest_state{state=\"standby\"}", 1);
            awaitValue(idle, "weir_cursor_age_seconds", 0);
            assertThat(server.metric("weir_postgres_up{server=\"primary\"}")).isOne();
            assertThat(Shipped.metricsIn(series(server).toString()))
                    .doesNotContain("weir_kafka_up", "weir_relay_connected");
        }
    }

    private TestWeir only(Roles.Role role) {
        return weir.only(new Roles(Set.of(role), null));
    }
}

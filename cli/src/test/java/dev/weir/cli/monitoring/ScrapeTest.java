package dev.weir.cli.monitoring;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.http.Urls;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Tools;
import dev.weir.embedded.process.Ports;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real Prometheus, with the shipped configuration and alerts, scrapes the demo. */
class ScrapeTest {
    @TempDir
    Path folder;

    @Test
    void everyQueryOfEveryPanelHasANumberAndEveryAlertCanBeEvaluated() throws IOException {
        String prometheus = Tools.find("prometheus");
        Path password = Files.writeString(folder.resolve("password"), "a password for this test\n");
        String address = "127.0.0.1:" + Ports.free(1).get(0);
        try (Program demo = Program.weir(
                folder, "512m", "demo", "--data", folder.resolve("data"), "--admin-password-file", password)) {
            Client client = demo.client();
            try (Program server = Program.start(
                    folder,
                    prometheus,
                    "--config.file=" + configure(client.admin(), password),
                    "--storage.tsdb.path=" + folder.resolve("tsdb"),
                    "--web.listen-address=" + address)) {
                server.awaitMatch("(Server is ready)");
                URI api = URI.create("http://" + address + "/api/v1/");
                for (String query : Shipped.queries()) {
                    Client.eventually().pollInterval(Duration.ofMillis(250)).untilAsserted(() -> {
                        client.query("getLatestTracks", "limit", 1);
                        assertThat(values(api, query)).as(query).anyMatch(value -> value.matches("[0-9.e+-]+"));
                    });
                }
                JsonNode rules = Json.parse(Client.ok(Client.get(api.resolve("rules"))));
                assertThat(rules.findValuesAsText("health"))
                        .hasSameSizeAs(Shipped.alerts())
                        .containsOnly("ok");
                assertThat(values(api, "count(weir_role)")).containsExactly("3");
                assertThat(rules.findParents("health").stream()
                                .filter(rule -> !rule.required("state").asText().equals("inactive"))
                                .map(rule -> rule.required("name").asText())
                                .collect(toSet()))
                        .as("Only what depends on the machine, or on the moment of the first scrape, may be pending")
                        .isSubsetOf(
                                "WeirAbsent",
                                "WeirDiskLow",
                                "WeirPoolExhausted",
                                "WeirMemoryShort",
                                "WeirApiSlow",
                                "WeirResyncStuck");
            }
        }
    }

    /** The shipped file, faster, and with the demo in place of what DNS would name. */
    private Path configure(URI admin, Path password) throws IOException {
        ObjectNode config = (ObjectNode) Shipped.yaml("deploy/prometheus/prometheus.yml");
        config.putObject("global").put("scrape_interval", "1s").put("evaluation_interval", "1s");
        ObjectNode job = (ObjectNode) config.requiredAt("/scrape_configs/0");
        job.remove("dns_sd_configs");
        job.set("static_configs", Json.MAPPER.valueToTree(List.of(Map.of("targets", List.of(admin.getAuthority())))));
        job.withObject("/basic_auth").put("password_file", password.toString());
        Files.writeString(folder.resolve("alerts.yml"), Shipped.text("deploy/prometheus/alerts.yml"));
        return Files.writeString(folder.resolve("prometheus.yml"), config.toString());
    }

    private static List<String> values(URI api, String query) {
        String filled =
                query.replace("$job", "weir").replace("$__rate_interval", "1m").replace("$__range", "1h");
        return Json.parse(Client.ok(Client.get(Urls.withParameter(api.resolve("query"), "query", filled))))
                .requiredAt("/data/result")
                .valueStream()
                .map(series -> series.requiredAt("/value/1").asText())
                .toList();
    }
}

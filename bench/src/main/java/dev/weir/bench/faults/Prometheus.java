package dev.weir.bench.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.Subject;
import dev.weir.embedded.process.Ports;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An installed Prometheus that watches some processes of Weir. */
record Prometheus(Child child, String url) implements AutoCloseable {
    static Prometheus launch(Path folder, Path alerts, List<Subject> processes) throws IOException {
        Path program = Programs.onPath("prometheus")
                .orElseThrow(() ->
                        new IOException("Prometheus is missing. On Debian or Ubuntu: apt-get install prometheus."));
        List<String> targets = processes.stream()
                .map(process -> URI.create(process.admin()).getAuthority())
                .toList();
        Path config = Files.writeString(
                folder.resolve("prometheus.yml"),
                Http.JSON.writeValueAsString(Map.of(
                        "global", Map.of("scrape_interval", "5s", "evaluation_interval", "5s"),
                        "rule_files", List.of(alerts.toAbsolutePath().toString()),
                        "scrape_configs",
                                List.of(Map.of(
                                        "job_name", "weir", "static_configs", List.of(Map.of("targets", targets)))))));
        String address = "127.0.0.1:" + Ports.free(1).get(0);
        return new Prometheus(
                Child.start(
                        program,
                        "--config.file=" + config,
                        "--storage.tsdb.path=" + folder.resolve("tsdb"),
                        "--web.listen-address=" + address,
                        "--log.level=error"),
                "http://" + address + "/api/v1/");
    }

    Set<String> firing() throws IOException, InterruptedException {
        return Http.get(url + "alerts")
                .requiredAt("/data/alerts")
                .valueStream()
                .filter(alert -> alert.required("state").asText().equals("firing"))
                .map(alert -> alert.requiredAt("/labels/alertname").asText())
                .collect(toSet());
    }

    /** NaN if the query has no answer. */
    double value(String query) throws IOException, InterruptedException {
        return Http.get(url + "query?query=" + URLEncoder.encode(query, UTF_8))
                .at("/data/result/0/value/1")
                .asDouble(Double.NaN);
    }

    @Override
    public void close() {
        child.close();
    }
}

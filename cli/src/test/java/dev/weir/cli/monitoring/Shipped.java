package dev.weir.cli.monitoring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The dashboard and the alerts, as they are committed. */
final class Shipped {
    static final Path ROOT = Path.of(System.getProperty("weir.root")).toAbsolutePath();
    static final String DASHBOARD = "deploy/grafana/dashboards/weir.json";

    private Shipped() {}

    static String text(String file) {
        try {
            return Files.readString(ROOT.resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode yaml(String file) {
        return Json.MAPPER.valueToTree(new Load(LoadSettings.builder().build()).loadFromString(text(file)));
    }

    static List<JsonNode> panelsAndRows() {
        return Json.parse(text(DASHBOARD)).required("panels").valueStream().toList();
    }

    static List<JsonNode> panels() {
        return panelsAndRows().stream()
                .filter(panel -> !panel.required("type").asText().equals("row"))
                .toList();
    }

    static List<String> queries() {
        return panels().stream()
                .flatMap(panel -> panel.findValuesAsText("expr").stream())
                .toList();
    }

    static List<JsonNode> alerts() {
        return yaml("deploy/prometheus/alerts.yml").findParents("alert");
    }

    static Set<String> metricsIn(String text) {
        return Pattern.compile("weir_[a-z_]+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}

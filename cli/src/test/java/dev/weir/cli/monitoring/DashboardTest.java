package dev.weir.cli.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.NodeProject;
import dev.weir.cli.harness.Tools;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest {
    private static final int COLUMNS = 24;

    @Test
    void theCommittedFileIsWhatItsSourcesGenerate(@TempDir Path folder) throws IOException {
        ReferenceData.path("data/lexicons"); // where that is at hand, so is a registry
        Path sources = Shipped.ROOT.resolve("deploy/grafana");
        Files.createDirectory(folder.resolve("src"));
        Files.createDirectory(folder.resolve("dashboards"));
        try (Stream<Path> scripts = Files.list(sources.resolve("src"))) {
            for (Path file : Stream.concat(
                            scripts,
                            Stream.of("package.json", "package-lock.json", "tsconfig.json")
                                    .map(sources::resolve))
                    .toList()) {
                Files.copy(file, folder.resolve(sources.relativize(file)));
            }
        }
        String npm = Tools.find("npm");
        new NodeProject(folder).run(npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline");
        new NodeProject(folder).run(npm, "run", "generate");

        assertThat(Shipped.ROOT.resolve(Shipped.DASHBOARD))
                .as("Run npm run generate in deploy/grafana")
                .hasSameTextualContentAs(folder.resolve("dashboards/weir.json"));
        assertThat(Shipped.text("deploy/grafana/package-lock.json")).doesNotContain("\"resolved\"");
    }

    @Test
    void panelsFillThePageAndNoneOverlap() {
        Map<List<Integer>, String> cells = new HashMap<>();
        int bottom = 0;
        for (JsonNode panel : Shipped.panelsAndRows()) {
            String title = panel.required("title").asText();
            JsonNode place = panel.required("gridPos");
            int left = place.required("x").intValue();
            int top = place.required("y").intValue();
            int right = left + place.required("w").intValue();
            bottom = top + place.required("h").intValue();
            assertThat(right).as(title).isBetween(left + 1, COLUMNS);
            for (int x = left; x < right; x++) {
                for (int y = top; y < bottom; y++) {
                    assertThat(cells.put(List.of(x, y), title))
                            .as("what lies under %s", title)
                            .isNull();
                }
            }
        }
        assertThat(cells.size()).isPositive().isEqualTo(COLUMNS * bottom);
    }

    @Test
    void eachPanelHasAUnitADescriptionAndAQueryOfTheChosenWeir() {
        assertThat(Shipped.panels()).isNotEmpty().allSatisfy(panel -> {
            String title = panel.required("title").asText();
            assertThat(panel.at("/fieldConfig/defaults/unit").asText())
                    .as(title)
                    .isNotBlank();
            assertThat(panel.path("description").asText()).as(title).isNotBlank();
            assertThat(panel.findValuesAsText("expr"))
                    .as(title)
                    .isNotEmpty()
                    .allMatch(query -> query.contains("job=~\"$job"));
        });
        assertThat(Shipped.panelsAndRows()).map(panel -> panel.required("id")).doesNotHaveDuplicates();
    }
}

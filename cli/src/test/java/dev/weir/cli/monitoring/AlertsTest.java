package dev.weir.cli.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Tools;
import dev.weir.embedded.process.Programs;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertsTest {
    private final List<JsonNode> alerts = Shipped.alerts();
    private final List<String> names =
            alerts.stream().map(alert -> alert.required("alert").asText()).toList();

    @ParameterizedTest
    @CsvSource({"test,rules,--,alerts.test.yml", "check,config,--syntax-only,prometheus.yml"})
    void promtoolPassesThem(String verb, String noun, String option, String file) {
        Programs.Result result = Programs.run(List.of(
                Tools.find("promtool"),
                verb,
                noun,
                option,
                Shipped.ROOT.resolve("deploy/prometheus").resolve(file).toString()));
        assertThat(result.succeeded()).as(result.output()).isTrue();
    }

    @Test
    void eachIsTestedFiringAndQuiet() {
        List<JsonNode> checks =
                Shipped.yaml("deploy/prometheus/alerts.test.yml").findParents("alertname");
        assertThat(names)
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .allSatisfy(name -> assertThat(checks)
                        .filteredOn(
                                check -> check.required("alertname").asText().equals(name))
                        .map(check -> check.required("exp_alerts").isEmpty())
                        .as(name)
                        .contains(true, false));
    }

    @Test
    void eachLinksToItsEntryInTheRunbookWhichHasNoOther() {
        List<String> entries = Arrays.stream(Shipped.text("docs/runbook.md").split("\n## "))
                .skip(1)
                .toList();
        assertThat(entries)
                .map(entry -> entry.substring(0, entry.indexOf('\n')))
                .isEqualTo(names);
        assertThat(entries)
                .allSatisfy(entry -> assertThat(entry).containsSubsequence("**Means.** ", "**Check.** ", "**Do.** "));
        assertThat(alerts)
                .allSatisfy(alert -> assertThat(alert.at("/annotations/runbook").asText())
                        .isEqualTo("docs/runbook.md#"
                                + alert.required("alert").asText().toLowerCase(Locale.ROOT)));
    }
}

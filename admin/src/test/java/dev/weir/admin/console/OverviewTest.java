package dev.weir.admin.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.admin.console.charts.History;
import dev.weir.admin.console.figures.Census;
import dev.weir.admin.console.figures.Measured;
import dev.weir.atproto.data.MapValue;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.jobs.Job;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverviewTest {
    private static <T> Measured<T> failed(String problem) {
        return new Measured<>(null, problem, Instant.EPOCH);
    }

    private static <T> Measured<T> measured(T value) {
        return new Measured<>(value, "", Instant.EPOCH);
    }

    private static String withoutKafka(Job... jobs) {
        Response page = Screen.show(
                Place.OVERVIEW,
                new Overview(
                        new Pipeline(null, List.of("ingest", "indexer", "api"), true, false),
                        new History(),
                        failed("Kafka at <here> does not answer"),
                        measured(List.of(jobs)),
                        measured(new Census(2000, 1999, 5, Map.of(), Map.of())),
                        measured(List.of()),
                        failed("It is still being measured")));
        return new String(((Response.Whole) page.body()).bytes().toArray(), UTF_8);
    }

    @Test
    void anOutageIsNamedAndNothingUnmeasuredLooksWell() {
        assertThat(withoutKafka())
                .contains(
                        "Kafka does not answer</span>",
                        "Kafka is down",
                        "Kafka at &lt;here&gt; does not answer.",
                        "1,999 of 2,000 active accounts",
                        "<strong>99%</strong>",
                        "Not known. It is still being measured.")
                .doesNotContain("state good", "Every record fits", "PostgreSQL is down");
    }

    @ParameterizedTest
    @CsvSource({"0.04,s,0.0 s", "119,s,119 s", "150,s,2.5 min", "86400,s,24 h", "1234.5,/s,'1,235 /s'", "NaN,s,–"})
    void aFigureHasTheUnitThatSuitsIt(double value, String unit, String shown) {
        assertThat(Words.figure(value, unit).text()).isEqualTo(shown);
    }

    @Test
    void aRunningReplayShowsItsProgress() {
        MapValue request = MapValue.builder().put("app", "notes").build();

        assertThat(withoutKafka(new Job(1, Job.Kind.REPLAY, request, Job.State.RUNNING, 1500, 6000, "")))
                .contains(
                        "<progress aria-label=\"Replay of notes\" max=\"6000\" value=\"1500\">",
                        "1,500 of 6,000 (25%)");
    }
}

package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplainCommandTest {
    @Test
    void aQueryIsShownWithItsParametersAndTheIndexThatServesIt() {
        String shown = Outcome.of("explain", "music", "getActorLikes").succeeded();
        assertThat(shown)
                .startsWith("-- dev.weir.music.getActorLikes(actor)")
                .contains(
                        "index: likes (_author, _time, _uri) WHERE NOT _hidden", "= :actor::text", "Follow like.track")
                .doesNotContain("?", "getLikes");
        assertThat(Outcome.of("explain", "dev.weir.music.getActorLikes").succeeded())
                .isEqualTo(shown);
        assertThat(Outcome.of("explain", "getActorLikes", "--app", "music").succeeded())
                .isEqualTo(shown);
    }

    @ParameterizedTest
    @ValueSource(strings = {"music", "blog"})
    void everyStatementThatReadsATableNamesAnIndex(String app) {
        List<JsonNode> queries = Json.lines(Outcome.of("explain", app, "--json").succeeded());
        assertThat(queries)
                .hasSize(AppCompiler.compile(Bundled.apps().get(app)).queries().size());
        assertThat(queries.stream().flatMap(query -> query.get("statements").valueStream()))
                .filteredOn(statement -> statement.get("sql").asText().contains(" FROM "))
                .isNotEmpty()
                .allMatch(statement -> !statement.get("indexes").isEmpty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"music", "music,blog", "/no/such/app"})
    void anOperandWinsOverTheVariableThatIsSetForRun(String apps) {
        Map<String, String> environment = Map.of("WEIR_APP", apps);
        assertThat(Outcome.withVariables(environment, "explain", "blog").succeeded())
                .isEqualTo(Outcome.of("explain", "blog").succeeded());
        assertThat(Outcome.withVariables(environment, "explain", "blog", "getTags")
                        .succeeded())
                .startsWith("-- dev.weir.blog.getTags(");
    }

    @Test
    void theVariableMayNameSeveralApps() {
        assertThat(Outcome.withVariables(Map.of("WEIR_APP", "music,blog"), "explain", "search")
                        .succeeded())
                .contains("-- dev.weir.music.search(", "-- dev.weir.blog.search(");
    }

    @Test
    void aSlipIsCorrected() {
        assertThat(Outcome.of("explain", "music", "getLatestTrack").failed()).contains("Did you mean getLatestTracks?");
    }
}

package dev.weir.cli.authoring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.samples.Sample;
import dev.weir.sandbox.samples.SampleRecords;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code weir init} makes of published lexicons checks, starts and serves. */
class FamiliesTest extends Scenario {
    @TempDir
    Path folder;

    /** {@code -Dweir.families=DIR} tries each folder in DIR in place of the reference data's. */
    private static List<Path> families() throws IOException {
        String other = System.getProperty("weir.families");
        Path root = other == null ? ReferenceData.path("data/lexicons") : Path.of(other);
        int depth = other == null ? 2 : 1;
        try (Stream<Path> paths = Files.walk(root, depth)) {
            return paths.filter(path -> path.getNameCount() == root.getNameCount() + depth && Files.isDirectory(path))
                    .sorted()
                    .toList();
        }
    }

    private AppFiles init(String name, Path source) {
        Path app = folder.resolve(name);
        assertThat(Outcome.of("init", app, "--lexicons", source, "--namespace", "com.example." + name)
                        .succeeded())
                .doesNotContain("is a comment", "will not start");
        Outcome.of("check", app).succeeded();
        return AppFiles.read(app);
    }

    @Test
    void everyFamilyServesASampleOfEachRecordTypeAndAnswersEveryQuery() throws IOException {
        List<AppFiles> apps = new ArrayList<>();
        Map<String, Set<String>> expected = new TreeMap<>();
        for (Path family : families()) {
            AppFiles app = init("family" + apps.size(), family);
            apps.add(app);
            expected.put(app.name(), recordTypesIn(family));
        }
        start(apps.toArray(AppFiles[]::new));
        Map<String, List<RecordUri>> written = new HashMap<>();
        List<AppPlan> plans = apps.stream().map(AppCompiler::compile).toList();
        Map<String, Did> authors = new HashMap<>();
        for (AppPlan plan : plans) {
            Did author = net.signUp(plan.name());
            authors.put(plan.name(), author);
            SampleRecords samples = new SampleRecords(plan.lexicons(), new Random(1));
            List<Sample> made = expected.get(plan.name()).stream()
                    .map(id -> samples.make(new Nsid(id), Instant.parse(SOME_TIME)))
                    .toList();
            net.commit(author, made.stream().map(Sample::write).toArray(Write[]::new));
            written.put(
                    plan.name(),
                    made.stream()
                            .map(sample -> new RecordUri(author, sample.path()))
                            .toList());
        }
        sync();

        for (AppPlan plan : plans) {
            Map<String, Object> arguments = Map.of(
                    "actor",
                    authors.get(plan.name()),
                    "uri",
                    written.get(plan.name()).get(0),
                    "uris",
                    written.get(plan.name()).get(0),
                    "q",
                    "night",
                    "period",
                    "all",
                    "tag",
                    "x");
            Set<String> served = new HashSet<>();
            plan.queries().forEach((name, query) -> {
                Object[] parameters = query.parameters().keySet().stream()
                        .flatMap(parameter -> Stream.of(parameter, arguments.get(parameter)))
                        .toArray();
                HttpResponse<String> answer = client.call(plan.namespace() + "." + name, parameters);
                if (!name.endsWith("Batch") && !answer.body().contains("\"NotFound\"")) {
                    JsonNode page = Json.parse(Client.ok(answer));
                    if (name.startsWith("getLatest")) {
                        served.addAll(Json.each(page, "/uri"));
                    }
                }
            });
            assertThat(served)
                    .containsAll(written.get(plan.name()).stream()
                            .map(RecordUri::toString)
                            .toList());
        }
        assertThat(plans).hasSizeGreaterThanOrEqualTo(3);
    }

    private static Set<String> recordTypesIn(Path family) throws IOException {
        return Lexicons.tree(family).entrySet().stream()
                .filter(file -> file.getKey().endsWith(".json"))
                .map(file -> Json.parse(file.getValue()))
                .filter(json -> json.at("/defs/main/type").asText().equals("record"))
                .map(json -> json.get("id").asText())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Test
    void aTracksLikesAreCountedOncePerAccount() {
        start(init("plyr", ReferenceData.path("data/lexicons/fm/plyr")));
        RecordUri track = addTrack(ana, "Midnight");
        addTrack(ana, "Noon");
        like(ana, track);
        like(bo, track);
        like(bo, track);
        sync();

        assertThat(Json.each(client.query("com.example.plyr.getLatestTracks"), "/likeCount"))
                .containsExactlyInAnyOrder("2", "0");
        assertThat(client.query("com.example.plyr.getTrack", "uri", track)
                        .get("likeCount")
                        .intValue())
                .isEqualTo(2);
        assertThat(Json.each(client.query("com.example.plyr.getLikesByTrack", "uri", track), "/author/handle"))
                .containsExactlyInAnyOrder("ana.test", "bo.test");
        assertThat(Json.each(client.query("com.example.plyr.getActorLikes", "actor", "bo.test"), "/track/record/title"))
                .containsExactly("Midnight");
        assertThat(Json.each(client.query("com.example.plyr.searchTracks", "q", "midnigt"), "/uri"))
                .containsExactly(track.toString());
        JsonNode top = client.query("com.example.plyr.getTopTracksByLikes", "period", "all");
        assertThat(top.at("/groups/0/key/uri").asText()).isEqualTo(track.toString());
        assertThat(top.at("/groups/0/count").intValue()).isEqualTo(2);
    }
}

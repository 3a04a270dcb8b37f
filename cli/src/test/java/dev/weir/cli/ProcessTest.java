package dev.weir.cli;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.signin.Visitor;
import dev.weir.embedded.process.Programs;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.sandbox.demo.Demo;
import dev.weir.sandbox.host.SandboxSettings;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Weir as a process of its own, with its embedded servers. */
class ProcessTest {
    @TempDir
    Path folder;

    private Program weir(String command, Object... options) throws IOException {
        return Program.weir(
                folder,
                "512m",
                Stream.concat(Stream.of(command, "--data", folder.resolve("my data")), Stream.of(options))
                        .toArray());
    }

    @Test
    void theDemoServesAtOnceStaysExactThroughAKillAndStopsCleanly() throws IOException {
        List<ProcessHandle> children;
        long reached;
        JsonNode early;
        try (Program first = weir("demo", "--rate", 60, "--faults")) {
            JsonNode page = Json.parse(Client.ok(Client.get(first.awaitMatch("curl '(.*)'"))));
            early = page.at("/items/0");
            assertThat(Json.each(page, "/author/handle")).hasSize(3).allMatch(handle -> handle.endsWith(".test"));
            Client client = first.client();
            assertThat(Outcome.of("status", "--data", folder.resolve("my data")).succeeded())
                    .contains("connected", "music, live");
            Client.eventually()
                    .until(() -> client.status().at("/ingest/refusals").size() >= 4);

            children = first.process().descendants().toList();
            reached = client.status().get("cursor").longValue();
            first.process().destroyForcibly();
        }
        assertAllEnd(children);
        assertThat(Outcome.of("status", "--data", folder.resolve("my data")).failed())
                .contains("No Weir is running on");

        Map<String, String> served;
        try (Program again = weir("demo", "--rate", 0)) {
            Client client = again.client();
            assertThat(Outcome.of("demo", "--data", folder.resolve("my data")).failed())
                    .contains("already in use", "process " + again.process().pid());
            assertThat(Outcome.of("audit", "--all", "--repair", "--data", folder.resolve("my data"))
                            .succeeded())
                    .containsPattern("Repaired: [01]\\."); // the kill may have come just after a lost commit
            assertThat(client.status().get("cursor").longValue()).isGreaterThanOrEqualTo(reached);
            Outcome.of("replay", "--data", folder.resolve("my data")).succeeded();
            assertThat(client.query("getTrack", "uri", early.get("uri").asText())
                            .get("indexedAt"))
                    .as("B12")
                    .isEqualTo(early.get("indexedAt"));
            assertThat(viewerLikesThroughTheSandbox(client)).isNotEmpty();
            served = client.cids();
            client.items("getLatestTracks")
                    .forEach(track -> client.likes(track.get("uri").asText()));
            children = again.process().descendants().toList();
            again.process().destroy();
            assertThat(again.awaitExit()).isZero();
            assertThat(again.output()).doesNotContain("WARN", "ERROR");
        }
        assertAllEnd(children);

        Set<String> indexed = Bundled.apps().values().stream()
                .flatMap(app -> AppCompiler.compile(app).tables().stream())
                .map(table -> table.collection().value())
                .collect(toSet());
        try (Demo demo = new Demo(folder.resolve("my data/sandbox"), List.of(), SandboxSettings.USUAL)) {
            assertThat(served)
                    .isEqualTo(TestNetwork.cids(
                            demo.network(),
                            record -> indexed.contains(record.text(MapValue.TYPE))
                                    && !record.fields()
                                            .containsValue(new Value.Array(List.of(new Value.Text("Impostor"))))));
        }
    }

    /** All that it takes is in {@code /status}. */
    private static List<String> viewerLikesThroughTheSandbox(Client client) {
        JsonNode status = client.status();
        JsonNode track = client.query("getMostLiked").at("/items/0");
        String liker = client.query("getLikes", "uri", track.get("uri").asText())
                .at("/items/0/author/did")
                .asText();
        JsonNode account = status.at("/demo/accounts")
                .valueStream()
                .filter(each -> each.get("did").asText().equals(liker))
                .findFirst()
                .orElseThrow();
        Visitor pds = new Visitor(URI.create(status.at("/demo/pds").asText()));
        JsonNode session = Json.parse(Client.ok(pds.post(
                "/xrpc/com.atproto.server.createSession",
                Json.MAPPER.valueToTree(
                        Map.of("identifier", account.get("handle"), "password", account.get("password"))))));
        return Json.parse(Client.ok(pds.get(
                        "/xrpc/dev.weir.music.getMostLiked",
                        "Authorization",
                        "Bearer " + session.get("accessJwt").asText(),
                        "atproto-proxy",
                        status.at("/service/did").asText() + "#appview")))
                .findValuesAsText("viewerLike");
    }

    /** An orphan that has ended stays a zombie where nothing adopts it, as in a container. That has no command. */
    private static void assertAllEnd(List<ProcessHandle> processes) {
        assertThat(processes).isNotEmpty();
        Client.eventually()
                .until(() -> processes.stream()
                        .noneMatch(process ->
                                process.isAlive() && process.info().command().isPresent()));
    }

    @Test
    void runUsesTheServersThatItIsGivenAndStartsNone() throws IOException {
        try (TestNetwork net = new TestNetwork();
                Program weir = weir(
                        "run",
                        "--kafka",
                        TestServers.kafka(),
                        "--postgres",
                        TestServers.postgres(),
                        "--prefix",
                        TestServers.newPrefix(),
                        "--relay",
                        net.url(),
                        "--plc",
                        net.url(),
                        "--outbound",
                        "loopback",
                        "--cursor",
                        0,
                        "--public-url",
                        "https://Music.example/")) {
            net.create(
                    net.signUp("ana"),
                    "fm.plyr.track",
                    Json.record("{'title':'T','artist':'A','fileType':'mp3','createdAt':'2025-01-01T00:00:00Z'}"));
            Client client = weir.client();
            client.awaitCaughtUp(net.network.lastSeq());
            assertThat(client.cids()).isEqualTo(net.cids()).hasSize(1);
            assertThat(client.status().at("/service/did").asText()).isEqualTo("did:web:music.example");
            assertThat(client.status().has("demo")).isFalse();
            assertThat(weir.process().descendants()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"-Xmx2g, true", "-XX:StartFlightRecording, false", "-javaagent:trace.jar, false"})
    void theLauncherKeepsItsClassArchiveFromProfilers(String options, boolean isUsed) throws IOException {
        Files.createFile(folder.resolve("classes.jsa"));
        ProcessBuilder launcher = new ProcessBuilder(
                "/bin/sh",
                "-c",
                ". \"$0\"; java=echo java_major=17 WEIR_JAVA_OPTS=$2; become_weir \"$1\" run",
                System.getProperty("weir.root") + "/config/java.sh",
                folder.toString(),
                options);
        Program echo = Program.start(folder, launcher);
        assertThat(echo.awaitExit()).isZero();
        assertThat(echo.output()).contains(options);
        assertThat(echo.output().contains("classes.jsa")).isEqualTo(isUsed);
    }

    @ParameterizedTest
    @CsvSource({"'', Java is missing", "java, Maven is missing"})
    void theLauncherSaysWhichToolIsMissing(String installed, String message) throws IOException {
        Path root = Path.of(System.getProperty("weir.root"));
        Files.createDirectories(folder.resolve("config"));
        for (String script : List.of("weir", "config/launch.sh", "config/java.sh")) {
            Files.copy(root.resolve(script), folder.resolve(script), StandardCopyOption.COPY_ATTRIBUTES);
        }
        Path tools = Files.createDirectory(folder.resolve("bin"));
        for (String tool :
                (installed + " dirname find cksum sort tr sed").strip().split(" ")) {
            Path real = tool.equals("java")
                    ? Path.of(System.getProperty("java.home"), "bin", "java")
                    : Programs.onPath(tool).orElseThrow();
            Files.writeString(tools.resolve(tool), "#!/bin/sh\nexec '" + real + "' \"$@\"\n")
                    .toFile()
                    .setExecutable(true);
        }
        ProcessBuilder launcher = new ProcessBuilder(folder.resolve("weir").toString(), "--version");
        launcher.environment().clear();
        launcher.environment().put("PATH", tools.toString());
        Program weir = Program.start(folder, launcher);
        assertThat(weir.awaitExit()).isOne();
        assertThat(weir.output()).contains(message);
    }
}

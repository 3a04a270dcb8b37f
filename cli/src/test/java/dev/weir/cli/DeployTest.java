package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Rehearsal;
import dev.weir.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files in deploy/, as far as they can be checked without a Docker engine or a running systemd. */
class DeployTest {
    private static final Path ROOT = Path.of(System.getProperty("weir.root"));
    private static final Path DEPLOY = ROOT.resolve("deploy");
    private static final List<String> ROLES = List.of("ingest", "indexer", "api");

    @TempDir
    Path folder;

    private String output(Object... command) throws IOException {
        try (Program program = Program.start(folder, command)) {
            assertThat(program.awaitExit()).as(program.output()).isZero();
            return program.output();
        }
    }

    /** Of a copy, so that the settings of whoever uses this checkout are not read. */
    private JsonNode services() throws IOException {
        String compose = Tools.find("docker-compose");
        assumeFalse(output(compose, "version", "--short").startsWith("1."), "Skipped: Compose 1 cannot read the file");
        Path file = Files.copy(DEPLOY.resolve("compose.yaml"), folder.resolve("compose.yaml"));
        return Json.parse(output(compose, "--file", file, "config", "--format", "json"))
                .path("services");
    }

    private Path makeSecrets() throws IOException {
        Path script = folder.resolve("make-secrets");
        Files.write(script, Files.readAllBytes(DEPLOY.resolve("make-secrets")));
        output("sh", script);
        return folder.resolve("secrets");
    }

    private static Map<String, String> assignmentsIn(String file) throws IOException {
        return Pattern.compile("(?m)^(?:#|ENV |Environment=)(WEIR_\\w+)=(.*)$")
                .matcher(Files.readString(DEPLOY.resolve(file)))
                .results()
                .collect(Collectors.toMap(found -> found.group(1), found -> found.group(2)));
    }

    @Test
    void weirTakesEachRolesCommandAndVariables() throws IOException {
        Path secrets = makeSecrets();
        Outcome.of("keygen", folder.resolve("keys")).succeeded();
        JsonNode services = services();
        for (String role : ROLES) {
            JsonNode service = services.path(role);
            Map<String, String> environment = new HashMap<>(assignmentsIn("Dockerfile"));
            service.path("environment")
                    .properties()
                    .forEach(variable -> environment.put(
                            variable.getKey(),
                            variable.getValue().asText().replace("/run/secrets", secrets.toString())));
            String keys = environment.replace(
                    "WEIR_SECRET_FILE", folder.resolve("keys").toString());
            assertThat(services.at("/keys/entrypoint/2").asText()).endsWith("weir keygen " + keys);
            List<String> words = new ArrayList<>();
            service.path("command").forEach(word -> words.add(word.asText()));
            assertThat(words).containsExactly("run", "--only", role);
            assertThat(Rehearsal.problemsOf(words, environment)).isEmpty();
            assertThat(Rehearsal.problemsOf(List.of("status"), environment)).isEmpty();
        }
    }

    @Test
    void weirTakesTheUnitsVariablesAndAllOfTheExample() throws IOException {
        Map<String, String> environment = new HashMap<>(assignmentsIn("weir.service"));
        environment.putAll(assignmentsIn("weir.env.example"));
        assertThat(environment.replace("WEIR_APP", "music")).isNotNull();
        assertThat(environment).containsKey("WEIR_DATA");
        assertThat(Rehearsal.problemsOf(List.of("run"), environment)).isEmpty();
    }

    @Test
    void composeKeepsItsDataPublishesOnLoopbackAndHoldsNoPassword() throws IOException {
        JsonNode services = services();
        assertThat(services.findValues("ports").stream().flatMap(ports -> ports.valueStream()))
                .isNotEmpty()
                .allMatch(port -> port.path("host_ip").asText().equals("127.0.0.1"));
        for (String server : List.of("keys", "kafka", "postgres", "prometheus", "grafana")) {
            assertThat(services.path(server).path("volumes"))
                    .anyMatch(mount -> mount.path("type").asText().equals("volume")
                            && mount.path("source").asText().equals(server));
        }
        for (JsonNode service : services) {
            List<String> granted = service.path("secrets").findValuesAsText("source");
            service.path("environment").properties().stream()
                    .filter(variable -> variable.getKey().contains("PASSWORD"))
                    .forEach(variable -> assertThat(variable.getValue().asText())
                            .isIn(granted.stream()
                                    .map(name -> "/run/secrets/" + name)
                                    .toList()));
        }
        assertThat(Files.readString(ROOT.resolve("testkit/src/main/java/dev/weir/testkit/Containers.java")))
                .as("-Pcontainers tests the images that are deployed")
                .contains(
                        services.at("/kafka/image").toString(),
                        services.at("/postgres/image").toString());
    }

    @Test
    void passwordsAreMadeOnceAndKeptPrivate() throws IOException {
        Path secrets = makeSecrets();
        String first = Files.readString(secrets.resolve("admin_password"));
        assertThat(first)
                .matches("\\p{XDigit}{48}")
                .isNotEqualTo(Files.readString(secrets.resolve("postgres_password")));
        assertThat(makeSecrets().resolve("admin_password")).hasContent(first);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secrets)))
                .isEqualTo("rwx------");
        for (String name : services().findValues("secrets").stream()
                .flatMap(list -> list.findValuesAsText("source").stream())
                .toList()) {
            assertThat(secrets.resolve(name)).isNotEmptyFile();
        }
    }

    @Test
    void systemdFindsNoFaultInTheUnit() throws IOException {
        String unit = Files.readString(DEPLOY.resolve("weir.service"));
        assertThat(unit).contains("\nExecStart=/opt/weir/bin/weir run\n");
        Path installed =
                Files.writeString(folder.resolve("weir.service"), unit.replace("/opt/weir/bin/weir", "/bin/sh"));
        assertThat(output(Tools.find("systemd-analyze"), "verify", installed)).doesNotContain("weir.service");
    }

    @Test
    void theImageEndsAsAnOrdinaryUser() throws IOException {
        String last = Files.readString(DEPLOY.resolve("Dockerfile")).replaceFirst("(?s).*\nFROM ", "");
        assertThat(Pattern.compile("(?m)^USER .*").matcher(last).results().map(MatchResult::group))
                .containsExactly("USER 10001:10001");
    }
}

package dev.weir.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.Prefix;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code weir doctor} on real servers, and on a relay and a directory of the test's own. */
class DoctorTest {
    private final TestNetwork network = new TestNetwork();
    private final String prefix = TestServers.newPrefix();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        network.close();
    }

    private Object[] command(String name, Object... options) {
        return Stream.concat(
                        Stream.of(
                                name,
                                "--relay",
                                network.url(),
                                "--plc",
                                network.url(),
                                "--outbound",
                                "loopback",
                                "--prefix",
                                prefix),
                        Stream.of(options))
                .toArray();
    }

    private Object[] onOwnServers(Object... options) {
        return command(
                "doctor",
                Stream.concat(
                                Stream.of("--kafka", TestServers.kafka(), "--postgres", TestServers.postgres()),
                                Stream.of(options))
                        .toArray());
    }

    /** Each check as one line of status, detail and remedy. */
    private static Map<String, String> findings(Object[] words) {
        Outcome outcome =
                Outcome.of(Stream.concat(Stream.of(words), Stream.of("--json")).toArray());
        JsonNode report = Json.parse(outcome.out());
        Map<String, String> findings = new LinkedHashMap<>();
        report.path("checks")
                .forEach(check -> findings.put(
                        check.path("name").asText(),
                        check.path("status").asText() + ": "
                                + check.path("detail").asText() + " "
                                + check.path("remedy").asText()));
        boolean hasFailure = findings.values().stream().anyMatch(line -> line.startsWith("failed"));
        assertThat(outcome.status()).as(outcome.err()).isEqualTo(hasFailure ? 1 : 0);
        assertThat(report.path("ok").booleanValue()).isEqualTo(!hasFailure);
        return findings;
    }

    private static Admin kafka() {
        return Admin.create(Map.of("bootstrap.servers", TestServers.kafka()));
    }

    private Database postgres() {
        return Database.forWriting(PostgresAddress.parse(TestServers.postgres()), new Prefix(prefix), "test", 1);
    }

    private void tellTime(Duration ahead) {
        network.intercept(request -> TestNetwork.isSubscription(request)
                ? null
                : new HttpError(404, "NotFound", "no such DID")
                        .toResponse()
                        .withHeader(
                                "Date",
                                DateTimeFormatter.RFC_1123_DATE_TIME.format(
                                        Instant.now().plus(ahead).atOffset(ZoneOffset.UTC))));
    }

    @Test
    void newServersPassAndStayEmpty() throws Exception {
        tellTime(Duration.ZERO);
        Map<String, String> findings = findings(onOwnServers());
        assertThat(findings.keySet())
                .containsExactly("java", "signatures", "disk", "clock", "database", "topics", "keys", "relay", "plc");
        assertThat(Stream.of("signatures", "clock", "database", "topics", "relay", "plc")
                        .map(findings::get))
                .allMatch(line -> line.startsWith("ok"));
        try (Admin admin = kafka();
                Database database = postgres()) {
            assertThat(admin.listTopics().names().get()).doesNotContain(prefix + ".repos");
            List<String> schemas =
                    database.call(sql -> sql.list("SELECT nspname FROM pg_namespace", row -> row.getString(1)));
            assertThat(schemas).doesNotContain(prefix);
        }
    }

    @Test
    void aWrongTopicAUserWithoutRightsAndASlowClockAreAllReported() throws Exception {
        tellTime(Duration.ofHours(1));
        try (Admin admin = kafka();
                Database database = postgres()) {
            admin.createTopics(List.of(new NewTopic(prefix + ".repos", 1, (short) 1)))
                    .all()
                    .get();
            Client.eventually().until(() -> admin.listTopics().names().get().contains(prefix + ".repos"));
            database.run(sql -> sql.execute("CREATE ROLE " + prefix + " LOGIN PASSWORD 'opensesame'"));
        }
        Map<String, String> findings = findings(onOwnServers(
                "--postgres", TestServers.postgres().replaceFirst("//.*@", "//" + prefix + ":opensesame@")));
        assertThat(findings.get("topics"))
                .startsWith("failed")
                .contains("cleanup.policy=delete", "--add-config cleanup.policy=compact");
        assertThat(findings.get("database"))
                .startsWith("failed")
                .contains("GRANT CREATE ON DATABASE \"postgres\" TO \"" + prefix + "\"");
        assertThat(findings.get("clock")).startsWith("failed").contains("s behind", "NTP");
    }

    @Test
    void aTopicThatTheDatabaseRemembersIsMissed() {
        Migrations.inspect(PostgresAddress.parse(TestServers.postgres()), new Prefix(prefix))
                .apply();
        try (Database database = postgres()) {
            database.run(sql -> sql.update("INSERT INTO log_identity (topic_id, partitions) VALUES ('lost', 4)"));
        }
        assertThat(findings(onOwnServers()).get("topics")).startsWith("failed").contains("is missing", "rebuild-log");
    }

    @Test
    void hostsThatRefuseUsAreNamedWithTheirOptionsAndNoPassword() {
        network.intercept(request -> Response.of(404, "text/html", Bytes.wrap("<h1>Not found</h1>".getBytes(UTF_8))));
        String report = Outcome.of(onOwnServers(
                        "--postgres", TestServers.postgres().replaceFirst(":\\p{Graph}*@", "://weir:wrongword@")))
                .failed();
        assertThat(report)
                .containsPattern("FAILED +database .*password authentication failed.*\n +To mend: .*--postgres")
                .containsPattern("FAILED +relay .*answered 404.*\n +To mend: .*--relay")
                .containsPattern("FAILED +plc .*not as a PLC directory.*\n +To mend: .*--plc")
                .endsWith("Failed: database, relay, plc.\n")
                .doesNotContain("wrongword");
    }

    @Test
    void thePasswordCanBeInAFile() throws IOException {
        String login = URI.create(TestServers.postgres()).getUserInfo();
        String url = TestServers.postgres().replace(login, "weir");
        Path file =
                Files.writeString(folder.resolve("password"), "\uFEFF" + login.substring("weir:".length()) + "\r\n");
        Map<String, String> findings =
                findings(onOwnServers("--postgres", url, "--postgres-replica", url, "--postgres-password-file", file));
        assertThat(findings.get("database")).startsWith("ok");
        assertThat(findings.get("replica")).startsWith("warning").contains("not a streaming replica");
    }

    @Test
    void aSettingThatWouldStopAStartIsReportedOnce() {
        Outcome outcome = Outcome.of(command("doctor", "--data", folder, "--port", "http", "--log-level", "loud"));
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("2 problems", "--port", "--log-level");
    }

    @Test
    void theEmbeddedServersBeforeDuringAndAfterARun() throws IOException {
        Path data = folder.resolve("my data");
        Object[] doctor = command("doctor", "--data", data);
        Map<String, String> before = findings(doctor);
        assertThat(before.get("database")).contains("never been started").doesNotStartWith("failed");
        assertThat(before.get("topics")).startsWith("skipped");
        assertThat(data).doesNotExist();

        try (Program weir = Program.weir(folder, "400m", command("run", "--data", data, "--app", "music"))) {
            weir.client();
            Map<String, String> during = findings(doctor);
            assertThat(during.get("database")).startsWith("ok: PostgreSQL").doesNotContain("first start");
            assertThat(during.get("topics")).startsWith("ok").contains("has the right settings");
        }

        Map<Path, Long> files = timesOf(data);
        Map<String, String> after = findings(doctor);
        assertThat(after.get("database")).startsWith("ok").contains("is stopped");
        assertThat(after.get("topics")).startsWith("skipped").contains("is stopped");
        assertThat(timesOf(data)).isEqualTo(files);

        Files.writeString(data.resolve("format"), "99\n");
        FileTrees.delete(data.resolve("kafka"));
        Map<String, String> spoilt = findings(command("doctor", "--data", data, "--postgres-bin", folder));
        assertThat(spoilt.get("topics")).startsWith("failed").contains("rebuild-log");
        assertThat(spoilt.get("disk")).startsWith("failed").contains("format 99", "newer Weir");
        assertThat(spoilt.get("database")).startsWith("failed").contains("--postgres-bin");
    }

    private static Map<Path, Long> timesOf(Path root) throws IOException {
        return FileTrees.list(root).stream()
                .collect(Collectors.toMap(path -> path, path -> path.toFile().lastModified()));
    }
}

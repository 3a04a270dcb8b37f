package dev.weir.cli.stubs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.Tools;
import dev.weir.embedded.postgres.PostgresFolder;
import dev.weir.sandbox.stratos.Quirk;
import dev.weir.sandbox.stratos.StandIn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a thief finds in all that a Weir with its own servers has written. A public marker shows that the search works. */
class AtRestTest {
    /** No four letters of these come twice, so compression leaves the first copy of each whole. */
    private static final String PRIVATE = "QZXJWVKPQYXZHGJW";

    private static final String PUBLIC = "VQKZJXWHYQPVZKXG";

    @TempDir
    Path folder;

    @Test
    void privateTextIsNowhereButInTheAnswersToItsReaders() throws IOException {
        Path data = folder.resolve("data");
        try (TestNetwork net = new TestNetwork();
                StandIn service = new StandIn(net.network)) {
            Did ana = net.signUp("ana");
            service.enrol(ana, "plants");
            RecordUri control = net.create(ana, StandIn.POST.value(), service.draft(PUBLIC));
            RecordUri root = service.post(ana, PRIVATE, "plants", PRIVATE);
            service.create(ana, StandIn.POST, service.draft(PRIVATE, "plants"), Quirk.NO_STUB);
            RecordUri invalid = service.post(ana, PRIVATE.repeat(30), "plants");
            RecordUri linking = service.create(
                    ana,
                    StandIn.POST,
                    Json.record(
                            "{'text':'links','createdAt':'2026-01-01T00:00:00Z','%s':'at://%s/a.b.c/%1$s'}",
                            PRIVATE, ana));
            service.put(root, service.draft("edited " + PRIVATE, "plants", PRIVATE), Quirk.NO_STUB);
            RecordUri last = Posts.reply(service, ana, root, root, PRIVATE, "plants");

            Map<String, String> places = new LinkedHashMap<>();
            Program weir = Program.weir(
                    folder,
                    "384m",
                    "run",
                    "--data",
                    data,
                    "--app",
                    "stratos",
                    "--stratos",
                    service.did(),
                    "--relay",
                    net.url(),
                    "--plc",
                    net.url(),
                    "--handle-resolver",
                    net.url(),
                    "--outbound",
                    "loopback",
                    "--cursor",
                    0,
                    "--partitions",
                    1,
                    "--log-level",
                    "debug");
            try (weir) {
                Client client = weir.client();
                client.awaitCaughtUp(net.network.lastSeq());
                Client.eventually()
                        .untilAsserted(() -> assertThat(Posts.allShown(Json.parse(Client.ok(client.callAs(
                                        ana,
                                        "ana",
                                        "dev.weir.stratos.getPostBatch",
                                        "uris",
                                        root,
                                        "uris",
                                        last,
                                        "uris",
                                        linking,
                                        "uris",
                                        invalid,
                                        "uris",
                                        control)))))
                                .containsExactly("edited " + PRIVATE, PRIVATE, "links", "locked", PUBLIC));
                Client.ok(client.callAs(ana, "ana", "dev.weir.stratos.getTimeline", "boundary", PRIVATE));

                places.put("pg_dump", dump(data));
                for (String page : List.of("/", "/console/quarantine", "/console/why?subject=" + invalid)) {
                    assertThat(Client.ok(Client.get(client.admin() + page))).doesNotContain(PRIVATE);
                }
                places.put("/records", client.records().toString());
                places.put("export", Outcome.of("export", "--data", data).succeeded());
                places.put(
                        "a stranger's feed",
                        client.items("dev.weir.stratos.getAuthorFeed", "actor", ana)
                                .toString());
                assertThat(Client.ok(Client.get(client.admin() + "/metrics")))
                        .contains("weir_stratos_unopenable")
                        .doesNotContain(PRIVATE);
                assertThat(Outcome.of("why", invalid, "--data", data).succeeded() + client.status())
                        .doesNotContain(PRIVATE);
                assertThat(Outcome.of(
                                        "doctor",
                                        "--data",
                                        data,
                                        "--relay",
                                        net.url(),
                                        "--plc",
                                        net.url(),
                                        "--outbound",
                                        "loopback")
                                .out())
                        .containsPattern("(?s)warning +keys.*does not protect a copy.*--secret-file");
            }

            places.forEach((name, text) -> {
                assertThat(has(text, PUBLIC)).as(name).isTrue();
                assertThat(has(text, PRIVATE)).as(name).isFalse();
            });
            assertThat(places.get("pg_dump")).containsPattern("private_records .* FROM stdin;\n\\d+\tat://");
            assertThat(filesWith(data, PUBLIC))
                    .anyMatch(file -> file.matches("kafka/.*weir\\.repos-0/\\d+\\.log"))
                    .anyMatch(file -> file.contains("/pg_wal/"))
                    .anyMatch(file -> file.contains("/base/"));
            assertThat(filesWith(data, PRIVATE)).isEmpty();
            assertThat(weir.output()).contains("DEBUG").doesNotContain(PRIVATE);
        }
    }

    private String dump(Path data) throws IOException {
        PostgresFolder postgres = new PostgresFolder(data.resolve("postgres"));
        String program = postgres.programs(null)
                .map(bin -> bin.resolve("pg_dump"))
                .filter(Files::exists)
                .map(Path::toString)
                .orElseGet(() -> Tools.find("pg_dump"));
        try (Program dump = Program.start(
                folder, program, postgres.runningUrl().orElseThrow().replaceFirst("^jdbc:", ""))) {
            assertThat(dump.awaitExit()).as(dump.output()).isZero();
            return dump.output();
        }
    }

    /** A dump has bytes in hexadecimal. */
    private static boolean has(String text, String marker) {
        return text.contains(marker) || text.contains(HexFormat.of().formatHex(marker.getBytes(ISO_8859_1)));
    }

    private static List<String> filesWith(Path data, String marker) throws IOException {
        List<String> found = new ArrayList<>();
        try (Stream<Path> files = Files.walk(data)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (has(Files.readString(file, ISO_8859_1), marker)) {
                    found.add(data.relativize(file).toString());
                }
            }
        }
        return found;
    }
}

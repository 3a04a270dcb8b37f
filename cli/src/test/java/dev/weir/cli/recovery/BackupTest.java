package dev.weir.cli.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.stratos.StandIn;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A backup of the embedded servers, and what becomes of it. */
class BackupTest extends Scenario {
    @TempDir
    Path folder;

    private final StandIn stratos = new StandIn(net.network);

    @AfterEach
    void stopStratos() {
        stratos.close();
    }

    private void awaitOpen(Client client, RecordUri post) {
        Client.eventually()
                .untilAsserted(() -> assertThat(client.callAs(ana, "ana", "dev.weir.stratos.getPost", "uri", post)
                                .body())
                        .contains("\"access\":\"open\""));
    }

    /** A statement that checks something divides by zero if it does not hold. */
    private static void execute(Path data, String statements) throws IOException, SQLException {
        String port =
                Files.readAllLines(data.resolve("postgres/data/postmaster.pid")).get(3);
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:postgresql://127.0.0.1:" + port + "/postgres",
                        "weir",
                        Files.readString(data.resolve("postgres/password")).strip());
                Statement statement = connection.createStatement()) {
            statement.execute(statements);
        }
    }

    @Test
    void aRestoredWeirAnswersAsBeforeAndCatchesUp() throws Exception {
        Path data = folder.resolve("old data");
        Path restored = folder.resolve("new/data");
        Path file = folder.resolve("my backup");
        Path app = Files.createDirectories(folder.resolve("mine"));
        for (Map.Entry<String, String> source : TestWeir.music().files().entrySet()) {
            Files.createDirectories(app.resolve(source.getKey()).getParent());
            Files.writeString(app.resolve(source.getKey()), source.getValue());
        }
        like(bo, addTrack(ana, "liked"));
        net.delete(addTrack(bo, "deleted"));
        stratos.enrol(ana, "plants");
        RecordUri post = stratos.post(ana, "private", "plants");
        List<JsonNode> before;
        long cursor = net.network.lastSeq();
        try (Foreground first = new Foreground(Foreground.run(
                data,
                net.url(),
                "--app",
                app,
                "--app",
                "stratos",
                "--stratos",
                stratos.did(),
                "--cursor",
                0,
                "--prefix",
                "radio",
                "--partitions",
                2))) {
            first.client.awaitCaughtUp(cursor);
            Client.eventually()
                    .ignoreExceptions()
                    .untilAsserted(() -> execute(data, "SELECT 1 / count(*) FROM radio.records"));
            awaitOpen(first.client, post);
            stratos.switches().offerOnly();
            before = first.client.items("getLatestTracks");
            execute(data, """
                    CREATE ROLE "an analyst"; CREATE SCHEMA reports; CREATE TABLE reports.notes (note text);
                    CREATE VIEW reports.top AS SELECT 'x'::text AS title;
                    CREATE VIEW reports.titles AS SELECT title FROM mine.tracks;
                    CREATE OR REPLACE VIEW reports.top AS SELECT title FROM reports.titles;
                    GRANT USAGE ON SCHEMA reports TO "an analyst"; GRANT SELECT ON reports.top TO "an analyst\"""");
            try (Supervisor writes = new Supervisor("Writing", stop -> {
                while (stop.pause(Duration.ofMillis(3))) {
                    addTrack(bo, "meanwhile");
                }
            })) {
                assertThat(Outcome.of("backup", file, "--admin", first.client.admin())
                                .succeeded())
                        .contains("the apps (mine, stratos) and the keys", "does not hold the table reports.notes");
                assertThat(writes.lastProblem()).isEmpty();
            }
            assertThat(Outcome.of("restore", file, "--data", data).failed()).contains("already in use");
        }
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(Outcome.of("restore", file, "--data", data).failed()).contains("is not empty");
        assertBadFilesAreRefused(Files.readAllBytes(file));
        addTrack(ana, "after");
        net.requests.clear();

        assertThat(Outcome.of("restore", file, "--data", restored).succeeded()).contains("weir run", "--prefix radio");

        assertThat(restored.resolve("secrets")).hasSameTextualContentAs(data.resolve("secrets"));
        try (Foreground second = new Foreground(Foreground.run(
                restored,
                net.url(),
                "--app",
                app,
                "--app",
                "stratos",
                "--stratos",
                stratos.did(),
                "--prefix",
                "radio"))) {
            assertThat(second.client.items("getLatestTracks")).containsAll(before);
            second.client.awaitCaughtUp(net.network.lastSeq());
            awaitOpen(second.client, post);
            assertThat(second.client.cids()).isEqualTo(net.cids());
            assertThat(net.subscriptions()).singleElement().matches(from -> from >= cursor);
            assertThat(net.calls("getRepo")).isZero();
            execute(
                    restored,
                    "SELECT 1 / (sum(records) = (SELECT count(*) FROM radio.records))::int FROM radio.accounts");
            execute(restored, "SET ROLE \"an analyst\"; SELECT 1 / count(*) FROM reports.top WHERE title = 'after'");
        }
    }

    private void assertBadFilesAreRefused(byte[] good) throws IOException {
        byte[] flipped = good.clone();
        flipped[good.length / 2] ^= 1;
        byte[] newer = good.clone();
        newer["weir backup ".length()] = '2';
        assertRefused(flipped, "is damaged or cut short");
        assertRefused(newer, "written by a newer Weir");
        for (int length : new int[] {14, 40, good.length / 2, good.length - 1}) {
            assertRefused(Arrays.copyOf(good, length), "is damaged or cut short");
        }
        assertRefused(new byte[0], "is not a backup");
    }

    private void assertRefused(byte[] content, String problem) throws IOException {
        Path file = Files.write(folder.resolve("bad"), content);
        assertThat(Outcome.of("restore", file, "--data", folder.resolve("never"))
                        .failed())
                .contains(problem);
        assertThat(folder.resolve("never")).doesNotExist();
    }

    /** A backup with nothing but a manifest, whose checksum is right. */
    private byte[] withFormats(int tables, int apps, int log) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write("weir backup 1\n".getBytes(UTF_8));
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.putNextEntry(new ZipEntry("manifest.json"));
            zip.write("{\"formats\":{\"tables\":%d,\"apps\":%d,\"log\":%d}}"
                    .formatted(tables, apps, log)
                    .getBytes(UTF_8));
        }
        out.write(new byte[Integer.BYTES]);
        out.write(Sha256.of(out.toByteArray()));
        return out.toByteArray();
    }

    @Test
    void aNewerPartIsRefused() throws IOException {
        assertRefused(withFormats(99, 1, 1), "copy of the tables was written by a newer Weir");
        assertRefused(withFormats(1, 99, 1), "copy of the apps was written by a newer Weir");
        assertRefused(withFormats(1, 1, 99), "copy of the log was written by a newer Weir");
    }

    @Test
    void aFolderThatIsMissingDoesNotBecomeAFile() {
        assertThat(Outcome.of("backup", folder + "/nightly/", "--admin", net.url())
                        .err())
                .contains("is not a folder. Make it first");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aBackupThatBreaksOffLeavesTheOlderOneAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("backup"), "weir backup 1\nolder");
        net.intercept(request -> Response.streamed("application/octet-stream", out -> {
            out.write("weir backup 1\n".getBytes(UTF_8));
            out.flush();
        }));

        assertThat(Outcome.of("backup", file, "--admin", net.url(), "--without-keys")
                        .failed())
                .contains("No backup was written");

        assertThat(file).hasContent("weir backup 1\nolder");
        assertThat(folder.toFile().list()).containsExactly("backup");
        Files.writeString(file, "my thesis");
        assertThat(Outcome.of("backup", file, "--admin", net.url()).err())
                .contains("only an older backup is ever replaced");
    }
}

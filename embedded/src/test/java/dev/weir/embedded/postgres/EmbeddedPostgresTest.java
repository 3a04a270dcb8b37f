package dev.weir.embedded.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedPostgresTest {
    @TempDir
    Path root;

    private static String query(EmbeddedPostgres server, String sql) throws SQLException {
        URI url = URI.create(server.url());
        String[] login = url.getUserInfo().split(":");
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:postgresql://127.0.0.1:" + url.getPort() + url.getPath(), login[0], login[1]);
                ResultSet rows = connection.createStatement().executeQuery(sql)) {
            rows.next();
            return rows.getString(1);
        }
    }

    private static ProcessHandle postmaster(Path folder) throws IOException {
        return ProcessHandle.of(Long.parseLong(Files.readAllLines(folder.resolve("data/postmaster.pid"))
                        .get(0)))
                .orElseThrow();
    }

    @Test
    void dataSurvivesAKilledServerAndARestart() throws Exception {
        Path folder = Files.createDirectory(root.resolve("a folder's name, with $igns"));
        try (EmbeddedPostgres server = EmbeddedPostgres.start(folder, null)) {
            assertThat(query(server, "select current_setting('fsync') || lower('É')"))
                    .isEqualTo("oné");
            assertThat(query(server, "select rolpassword from pg_authid where rolname = user"))
                    .startsWith("SCRAM-SHA-256$1:");
            query(server, "select lo_from_bytea(77, 'kept')");
            long killed = postmaster(folder).pid();
            postmaster(folder).destroyForcibly();
            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .until(() -> postmaster(folder).pid() != killed && query(server, "select 1") != null);
        }
        assertThat(folder.resolve("data/postmaster.pid")).doesNotExist();

        // A number left by a crash, which now belongs to another living process.
        Files.writeString(
                folder.resolve("data/postmaster.pid"), ProcessHandle.current().pid() + "\n");
        try (EmbeddedPostgres server = EmbeddedPostgres.start(folder, null)) {
            assertThat(query(server, "select encode(lo_get(77), 'escape')")).isEqualTo("kept");
        }
    }

    @Test
    void aDatabaseNeedsTheProgramsOfItsOwnVersion() throws IOException {
        Files.writeString(Files.createDirectory(root.resolve("data")).resolve("PG_VERSION"), "99\n");
        assertThatThrownBy(() -> EmbeddedPostgres.start(root, root))
                .hasMessageEndingWith("of PostgreSQL 99, which wrote this data folder.");
    }
}

package dev.weir.cli.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.ingest.Backfill;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a newer Weir has stored is refused, before anything is written. */
class NewerDataTest extends SharedServers {
    @TempDir
    Path folder;

    private List<Object> everythingStored() {
        try (Database database = weir.openForWriting();
                Log log = Log.open(KafkaAddress.parse(TestServers.kafka()), database, OptionalInt.empty())) {
            return List.of(log.endOffsets(), schemas(), select("""
                    SELECT query_to_xml(format('SELECT xmin, * FROM %I', tablename), true, true, '')
                    FROM pg_tables WHERE schemaname = current_schema() ORDER BY tablename"""));
        }
    }

    private void assertRefused(String subject) {
        List<Object> before = everythingStored();
        assertThat(run().failed()).contains(subject, "written by a newer Weir: it has format 2");
        assertThat(offline("backup", folder).failed()).contains(subject, "written by a newer Weir");
        assertThat(everythingStored()).isEqualTo(before);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void inTheServers() {
        addTrack(ana, "first");
        sync();
        weir.close();
        addTrack(ana, "would be written");
        assertThat(select("SELECT max(version) FROM flyway_schema_history"))
                .containsExactly(Integer.toString(Migrations.VERSION));

        execute(
                "INSERT INTO flyway_schema_history VALUES (9, '2', 'later', 'SQL', 'V2__later.sql', 0, 'weir', now(), 0, true)");
        assertRefused("The schema " + prefix);
        execute("DELETE FROM flyway_schema_history WHERE version = '2'; UPDATE generations SET format = 2");
        assertRefused("The stored app music");
        execute("UPDATE generations SET format = 1");
        append("#tick", "2");
        assertRefused("An entry of the topic " + weir.topic());

        loseTheDatabase();
        assertThat(run().failed()).contains("An entry of the topic");
        assertThat(schemas()).as("not even Flyway has written").isEmpty();
    }

    @Test
    void anEntryThatComesLaterEndsTheProcess() throws IOException {
        try (Program program = Program.weir(folder, "256m", weir.runCommand(net.url(), Backfill.OFF))) {
            program.client();
            append("#tick", "2");

            assertThat(program.awaitExit()).isOne();
            assertThat(program.output())
                    .containsOnlyOnce("written by a newer Weir")
                    .doesNotContain("\tat ");
        }
    }

    @ParameterizedTest
    @CsvSource({"format, 2, format", "secrets, weir secrets 2, secrets format lock"})
    void inTheDataFolder(String file, String content, String files) throws IOException {
        Files.writeString(folder.resolve(file), content);

        assertThat(Outcome.of(Foreground.run(folder, net.url(), "--port", 0, "--admin-port", 0)
                                .toArray())
                        .failed())
                .contains("has format 2", "newer Weir");

        assertThat(folder.resolve(file)).hasContent(content);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(files.split(" "));
    }
}

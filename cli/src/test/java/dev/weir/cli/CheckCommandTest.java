package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestWeir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
    private static final String APP = """
            namespace: com.example # café
            tables: {tracks: fm.plyr.track}
            views:
              track: {of: tracks}
            queries:
              byTitle: {list: track, where: {title: $title}}
            """;

    @TempDir
    Path parent;

    private Path folderWith(String appFile) throws IOException {
        Path folder = parent.resolve("My app");
        Files.createDirectories(folder.resolve("lexicons"));
        Files.writeString(
                folder.resolve("lexicons/track.json"),
                "\ufeff"
                        + TestWeir.music()
                                .files()
                                .get("lexicons/fm/plyr/track.json")
                                .replace("\n", "\r\n"));
        Files.writeString(folder.resolve("app.yaml"), "\ufeff" + appFile.replace("\n", "\r\n"));
        return folder;
    }

    @Test
    void aValidAppIsDescribedAndAStrayFileIsOnlyAWarning() throws IOException {
        Path folder = folderWith(APP);
        Files.writeString(folder.resolve("lexicons/package.json"), "{}");
        assertThat(Outcome.of("check", folder.resolve("app.yaml")).succeeded())
                .contains(
                        folder.resolve("lexicons/package.json") + ": warning: skipped",
                        "The app my_app is valid.",
                        "com.example.byTitle(title)");
    }

    @Test
    void everyErrorIsListedWithItsFileItsLineAndAHint() throws IOException {
        Path folder = folderWith(APP.replace("{title:", "{titel:") + "  all: {list: trak}\n");
        assertThat(Outcome.of("check", folder).failed())
                .contains(
                        folder.resolve("app.yaml") + ":6: ",
                        "Did you mean title?",
                        folder.resolve("app.yaml") + ":7: ",
                        "Did you mean track?");
        assertThat(Json.parse(Outcome.of("check", "--json", folder).out()).get("errors"))
                .extracting(error -> error.get("line").intValue())
                .containsExactly(6, 7);
    }

    @Test
    void theJsonOfAValidAppHasBothLists() {
        assertThat(Json.parse(Outcome.of("check", "--json", "music").succeeded()))
                .isEqualTo(Json.parse("{\"valid\": true, \"errors\": [], \"warnings\": []}"));
    }
}

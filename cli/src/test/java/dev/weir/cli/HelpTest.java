package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Rehearsal;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples in the help. */
class HelpTest {
    @TempDir
    Path folder;

    @Test
    void everyCommandShowsAnExample() {
        for (Command command : Main.COMMANDS) {
            assertThat(Outcome.of((Object[]) (command.name() + " --help").split(" "))
                            .succeeded())
                    .as("Add one to examples.txt")
                    .containsPattern("\nExamples:\n  # .+\n  weir " + command.name() + "\\b");
        }
        assertThat(Outcome.of("--help").succeeded()).contains("\n  weir demo\n", "\n  weir doctor\n");
        assertThat(Outcome.of("lexicons", "--help").succeeded())
                .contains("\n  weir lexicons add ")
                .doesNotContain("weir demo");
    }

    @Test
    void weirTakesEveryExample() throws IOException {
        Path music = Path.of(System.getProperty("weir.root"), "lexicons", "apps", "music");
        try (Stream<Path> files = Files.walk(music)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve("myapp").resolve(music.relativize(file)));
            }
        }
        Files.writeString(folder.resolve("alice.car"), "a repository");
        assertThat(Example.all()).hasSizeGreaterThan(Main.COMMANDS.size());
        for (Example example : Example.all()) {
            List<String> words = example.words().stream()
                    .map(word -> word.replaceFirst("^\\./", folder + "/"))
                    .toList();
            assertThat(Rehearsal.problemsOf(words, Map.of())).as(example.line()).isEmpty();
        }
    }

    @Test
    void aWrongExampleWouldBeNoticed() {
        assertThat(Rehearsal.problemsOf(List.of("why", "not an account"), Map.of()))
                .hasSize(1);
        assertThat(Rehearsal.problemsOf(List.of("audit", "--sample", "many", "--fix"), Map.of()))
                .hasSize(2);
    }
}

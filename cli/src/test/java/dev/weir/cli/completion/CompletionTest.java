package dev.weir.cli.completion;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Tools;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types into each real shell, on a terminal, and sees what a tab makes of the line. */
class CompletionTest {
    /** What is typed before the tab, and the words that weir is then called with. */
    private static final Map<String, String> LINES = Map.of(
            "doc", "doctor",
            "lexicons gen", "lexicons|generate",
            "lexicons export --only-o", "lexicons|export|--only-own",
            "export --col", "export|--collection",
            "run --port 80 --outbound lo", "run|--port|80|--outbound|loopback",
            "run --backfill=se", "run|--backfill=seen",
            "demo --app mus", "demo|--app|music",
            "import my", "import|my file.car",
            "export --out my", "export|--out|my file.car",
            "why my", "why|my");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"bash, --norc", "zsh, --no-rcs", "fish, --no-config"})
    void aTabCompletes(String shell, String plain) throws IOException {
        Files.writeString(
                folder.resolve("completion"), Outcome.of("completion", shell).succeeded());
        Files.writeString(folder.resolve("my file.car"), "");
        Path weir = Files.createDirectory(folder.resolve("bin")).resolve("weir");
        Files.writeString(weir, "#!/bin/sh\nIFS='|'\necho \"$*\" >> calls\n");
        assertThat(weir.toFile().setExecutable(true)).isTrue();
        Path calls = Files.createFile(folder.resolve("calls"));

        ProcessBuilder terminal = new ProcessBuilder(
                        Tools.find("script"), "-qc", Tools.find(shell) + " " + plain, "/dev/null")
                .directory(folder.toFile());
        terminal.environment().clear();
        terminal.environment()
                .putAll(Map.of(
                        "PATH",
                        weir.getParent() + ":" + System.getenv("PATH"),
                        "HOME",
                        folder.toString(),
                        "TERM",
                        "dumb",
                        "LANG",
                        "C.UTF-8"));
        List<String> typed = List.copyOf(LINES.keySet());
        try (Program program = Program.start(folder, terminal);
                Writer keys = program.process().outputWriter(UTF_8)) {
            keys.write("source ./completion\n");
            for (String line : typed) {
                keys.write("weir " + line + "\t\n");
            }
            keys.write("exit\n");
            keys.flush();
            program.awaitExit();
            assertThat(Files.readAllLines(calls))
                    .as(program.output())
                    .isEqualTo(typed.stream().map(LINES::get).toList());
        }
    }

    @Test
    void anotherShellIsRefused() {
        Outcome outcome = Outcome.of("completion", "csh");
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("\"csh\" is not one of bash, zsh, fish");
    }
}

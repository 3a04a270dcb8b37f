package dev.weir.cli.authoring;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Program;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the tutorial into a shell. Each {@code text} block must be in the output of the {@code sh} block before it. */
class TutorialTest {
    private static final Pattern STEP = Pattern.compile("(?s)```sh\n(.*?)```\n(?:\n```text\n(.*?)```\n)?");
    private static final String USUAL_API = "http://127.0.0.1:8080";

    @TempDir
    Path tools;

    @TempDir
    Path work;

    @Test
    void everyCommandWorksAndPrintsWhatThePageShows() throws IOException {
        String page = Files.readString(Path.of(System.getProperty("weir.root"), "docs", "tutorial.md"));
        List<MatchResult> steps = STEP.matcher(page).results().toList();
        assertThat(steps).hasSize(page.split("```sh", -1).length - 1).hasSizeGreaterThan(5);
        Assumptions.assumeTrue(Programs.onPath("curl").isPresent(), "Skipped: the tutorial needs curl");
        installWeir();
        Program demo = null;
        String api = "http://127.0.0.1:1";
        try {
            for (MatchResult step : steps) {
                String commands = step.group(1).replace(USUAL_API, api);
                boolean serves = commands.startsWith("weir demo");
                Program shell = shell(serves ? "exec " + commands : commands);
                if (serves) {
                    demo = shell;
                    api = demo.client().api().toString();
                } else {
                    assertThat(shell.awaitExit()).as(commands + shell.output()).isZero();
                }
                for (String line :
                        Objects.requireNonNullElse(step.group(2), "").lines().toList()) {
                    assertThat(shell.output())
                            .as(commands)
                            .containsPattern(Stream.of(line.split("…"))
                                    .map(Pattern::quote)
                                    .collect(joining(".*")));
                }
            }
        } finally {
            if (demo != null) {
                demo.close();
            }
        }
    }

    /** The classes under test in place of the launcher, on free ports and with no way out of the machine. */
    private void installWeir() throws IOException {
        Path weir = Files.writeString(tools.resolve("weir"), """
                #!/bin/sh
                export WEIR_PORT=0 WEIR_ADMIN_PORT=0 WEIR_OUTBOUND=loopback
                exec "$TEST_JAVA" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx512m \\
                  -XX:+UnlockDiagnosticVMOptions -XX:-PrintWarnings -XX:-BytecodeVerificationRemote dev.weir.cli.Main "$@"
                """);
        assertThat(weir.toFile().setExecutable(true)).isTrue();
    }

    /** Each block has a shell of its own, which takes over the variables of those before it. */
    private Program shell(String commands) throws IOException {
        String script = "set -a; touch .variables; . ./.variables\n" + commands + "export -p > .variables";
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", script).directory(work.toFile());
        builder.environment().merge("PATH", tools.toString(), (usual, first) -> first + ":" + usual);
        builder.environment()
                .put(
                        "TEST_JAVA",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        builder.environment().put("no_proxy", "127.0.0.1");
        return Program.start(tools, builder);
    }
}

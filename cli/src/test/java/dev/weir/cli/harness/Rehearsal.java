package dev.weir.cli.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.Main;
import dev.weir.cli.options.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Has Weir read a command line, and do nothing: a wrong option is added, and Weir lists all problems before it acts. */
public final class Rehearsal {
    private static final String SPOILER = "--only-a-rehearsal";

    private Rehearsal() {}

    public static List<String> problemsOf(List<String> words, Map<String, String> environment) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, UTF_8);
        StopSignal stop = new StopSignal();
        stop.raise();
        int status = Main.run(
                Stream.concat(words.stream(), Stream.of(SPOILER)).toList(),
                environment,
                new Terminal(out, out, false),
                stop);
        String said = bytes.toString(UTF_8);
        assertThat(status).as(said).isEqualTo(2);
        return said.lines()
                .filter(line -> line.startsWith("  - ") && !line.contains(SPOILER))
                .toList();
    }
}

package dev.weir.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.options.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
    private static final long SECOND = 1_000_000_000;

    private static String shown(boolean isInteractive) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        ProgressLine line = new ProgressLine(
                new Terminal(System.out, new PrintStream(err, true, UTF_8), isInteractive), "Replaying", "entries", 0);
        line.show(2000, 130_000, SECOND);
        line.show(4000, 130_000, 2 * SECOND);
        line.clear();
        return err.toString(UTF_8);
    }

    @Test
    void aTerminalGetsOneLineThatIsRedrawn() {
        assertThat(shown(true))
                .isEqualTo(
                        "\r\033[KReplaying: 2,000 of 130,000 entries, 2,000/s, 0:01:04 left\r\033[KReplaying: 4,000 of 130,000 entries, 2,000/s, 0:01:03 left\r\033[K");
    }

    @Test
    void aFileGetsAFewPlainLines() {
        assertThat(shown(false)).isEqualTo("Replaying: 2,000 of 130,000 entries, 2,000/s, 0:01:04 left\n");
    }
}

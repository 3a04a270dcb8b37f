package dev.weir.cli.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.Main;
import dev.weir.cli.options.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** How a command ended, and what it printed. */
public record Outcome(int status, String out, String err) {
    public static Outcome of(Object... words) {
        return run(new ByteArrayOutputStream(), new ByteArrayOutputStream(), new StopSignal(), words);
    }

    public static Outcome withVariables(Map<String, String> environment, Object... words) {
        return run(new ByteArrayOutputStream(), new ByteArrayOutputStream(), new StopSignal(), environment, words);
    }

    public static Outcome run(ByteArrayOutputStream out, ByteArrayOutputStream err, StopSignal stop, Object... words) {
        return run(out, err, stop, Map.of(), words);
    }

    private static Outcome run(
            ByteArrayOutputStream out,
            ByteArrayOutputStream err,
            StopSignal stop,
            Map<String, String> environment,
            Object[] words) {
        Terminal terminal = new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false);
        CompletableFuture.delayedExecutor(2, TimeUnit.MINUTES).execute(stop::raise);
        int status = Main.run(Stream.of(words).map(Object::toString).toList(), environment, terminal, stop);
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    public String succeeded() {
        assertThat(status).as(out + err).isZero();
        return out;
    }

    public String failed() {
        assertThat(status).as(out + err).isOne();
        return out + err;
    }
}

package dev.weir.cli.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Outcome;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code weir run} or {@code weir demo} in the test's own process, which spares the start of a JVM. */
final class Foreground implements AutoCloseable {
    private static final Pattern PORTS = Pattern.compile("(?s)API +(\\S+)\n.*Admin +(\\S+)/status");

    private final StopSignal stop = new StopSignal();
    private final CompletableFuture<Outcome> outcome;
    final Client client;

    Foreground(List<Object> words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Object[] all = Stream.concat(words.stream(), Stream.of("--port", 0, "--admin-port", 0))
                .toArray();
        outcome = CompletableFuture.supplyAsync(
                () -> Outcome.run(out, new ByteArrayOutputStream(), stop, all), work -> Threads.start("command", work));
        Client.eventually()
                .until(() ->
                        outcome.isDone() || PORTS.matcher(out.toString(UTF_8)).find());
        Matcher ports = PORTS.matcher(out.toString(UTF_8));
        assertThat(ports.find()).as(() -> outcome.join().err()).isTrue();
        client = new Client(URI.create(ports.group(1)), URI.create(ports.group(2)));
    }

    /** The words for {@code weir run} on the embedded servers. */
    static List<Object> run(Path data, URI network, Object... more) {
        return Stream.concat(
                        Stream.of(
                                "run",
                                "--data",
                                data,
                                "--relay",
                                network,
                                "--plc",
                                network,
                                "--handle-resolver",
                                network,
                                "--outbound",
                                "loopback"),
                        Stream.of(more))
                .toList();
    }

    @Override
    public void close() {
        stop.raise();
        outcome.join().succeeded();
    }
}

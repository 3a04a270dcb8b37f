package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.options.Terminal;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.postgres.PostgresFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Starts the demo in a temporary folder, and stops it as soon as it is up, or after a minute. The build runs this once, so that the JVM can
 * archive the classes that a start needs. It does nothing if PostgreSQL would have to be downloaded.
 */
public final class Rehearsal {
    private static final int PATIENCE_SECONDS = 60;

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        Path data = Files.createTempDirectory("weir-rehearsal-");
        StopSignal stop = new StopSignal();
        Signals.raiseOnTermination(stop);
        CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS).execute(stop::raise);
        OutputStream welcome = new OutputStream() {
            @Override
            public void write(int first) {
                stop.raise();
            }
        };
        int status = 1;
        try {
            if (new PostgresFolder(data).programs(null).isPresent()) {
                status = Main.run(
                        List.of("demo", "--data", data.toString(), "--port", "0", "--admin-port", "0"),
                        Map.of(),
                        new Terminal(new PrintStream(welcome, true, UTF_8), System.err, false),
                        stop);
            }
        } finally {
            FileTrees.delete(data);
        }
        System.exit(status);
    }
}

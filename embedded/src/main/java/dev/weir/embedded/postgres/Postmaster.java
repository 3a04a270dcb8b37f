package dev.weir.embedded.postgres;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;

/** One run of the PostgreSQL server. It cannot outlive this JVM, however the JVM ends. */
final class Postmaster {
    /**
     * Runs the server, and asks it to shut down when standard input closes, as it does when the JVM is killed. The
     * signal is repeated because the server ignores it during its first moments.
     */
    private static final String TETHER = """
            exec 3<&0
            "$@" 3<&- &
            server=$!
            { read -r line <&3; while kill -INT "$server" 2>/dev/null; do sleep 1; done; } &
            watcher=$!
            wait "$server"
            kill "$watcher" 2>/dev/null
            """;

    private static final List<String> SETTINGS = List.of(
            "listen_addresses=127.0.0.1",
            "unix_socket_directories=",
            "shared_buffers=256MB",
            "max_wal_size=2GB",
            "log_checkpoints=off",
            "lc_messages=C");
    private static final int STATUS_LINE = 7;
    private static final int PORT_LINE = 3;
    private static final int SHUTDOWN_SECONDS = 60;

    private final Process tether;
    private final Path pidFile;
    private final int port;

    private Postmaster(Process tether, Path pidFile, int port) {
        this.tether = tether;
        this.pidFile = pidFile;
        this.port = port;
    }

    static Postmaster launch(List<String> postgres, Path data, int port, Path log)
            throws IOException, InterruptedException {
        Path pidFile = data.resolve("postmaster.pid");
        awaitPredecessor(pidFile);
        List<String> command = new ArrayList<>();
        // In a session of its own, Ctrl-C reaches only Weir, which then stops its parts in order.
        Programs.onPath("setsid").ifPresent(setsid -> command.add(setsid.toString()));
        command.addAll(List.of("sh", "-c", TETHER, "weir-postgres"));
        command.addAll(postgres);
        command.addAll(List.of("-D", data.toString(), "-p", Integer.toString(port)));
        SETTINGS.forEach(setting -> command.addAll(List.of("-c", setting)));
        Process tether = Programs.builder(command)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        return new Postmaster(tether, pidFile, port);
    }

    /**
     * The server of a Weir that was just killed may still be shutting down. Once it has gone its file is removed, since
     * PostgreSQL would take a zombie, or any process that got the same number, for a running server. It finds leftover
     * backends by their shared memory, without the file.
     */
    private static void awaitPredecessor(Path pidFile) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(SHUTDOWN_SECONDS);
        for (String pid = line(pidFile, 0); isPostgres(pid, pidFile); pid = line(pidFile, 0)) {
            if (System.nanoTime() - deadline > 0) {
                throw new EmbeddedException("An earlier PostgreSQL (process " + pid + ") still uses "
                        + pidFile.getParent() + ". Stop it, and start Weir again.");
            }
            Programs.run(List.of("sh", "-c", "kill -INT \"$1\"", "sh", pid)); // in case its tether was killed too
            Thread.sleep(200);
        }
        Files.deleteIfExists(pidFile);
    }

    private static boolean isPostgres(String pid, Path pidFile) {
        return pid.matches("\\d{1,10}")
                && ProcessHandle.of(Long.parseLong(pid))
                        .flatMap(process -> process.info().commandLine())
                        .filter(line -> line.contains("postgres -D " + pidFile.getParent() + " "))
                        .isPresent();
    }

    /** The port of the server that runs on this folder, whoever has started it. */
    static OptionalInt portOf(Path data) throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        String port = line(pidFile, PORT_LINE);
        return isPostgres(line(pidFile, 0), pidFile) && !port.isEmpty()
                ? OptionalInt.of(Integer.parseInt(port))
                : OptionalInt.empty();
    }

    /** Waits out recovery, however long it takes. Returns false if the server ends instead. */
    boolean awaitReady() throws IOException, InterruptedException {
        while (!line(pidFile, STATUS_LINE).equals("ready")
                || !line(pidFile, PORT_LINE).equals(Integer.toString(port))) {
            if (tether.waitFor(20, TimeUnit.MILLISECONDS)) {
                return false;
            }
        }
        return true;
    }

    void awaitExit() throws InterruptedException {
        tether.waitFor();
    }

    void stop() throws IOException, InterruptedException {
        tether.getOutputStream().close();
        tether.waitFor(SHUTDOWN_SECONDS, TimeUnit.SECONDS);
    }

    private static String line(Path file, int index) throws IOException {
        try {
            return Files.readString(file, ISO_8859_1)
                    .lines()
                    .skip(index)
                    .findFirst()
                    .orElse("")
                    .strip();
        } catch (NoSuchFileException e) {
            return "";
        }
    }
}

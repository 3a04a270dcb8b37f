package dev.weir.embedded.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.process.Ports;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A real server on loopback, behind a generated password, with every durability setting left on. */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);
    private static final String USER = "weir";
    private static final Duration START_LIMIT = Duration.ofSeconds(30);
    private static final Pattern PASSING_OBSTACLE =
            Pattern.compile("shared memory block|lock file|could not create any TCP/IP sockets");

    private final Path data;
    private final Path log;
    private final Path passwordFile;
    private final PostgresBinaries binaries;
    private final PostgresUser user;
    private final String password;
    private volatile int port;
    private @Nullable Postmaster running;
    private boolean closed;

    private EmbeddedPostgres(Path folder, @Nullable Path binariesFolder) throws IOException {
        data = folder.resolve("data");
        log = folder.resolve("server.log");
        passwordFile = folder.resolve("password");
        binaries = PostgresBinaries.find(binariesFolder, new PostgresFolder(folder).version());
        if (!Files.exists(data)) {
            byte[] secret = new byte[24];
            new SecureRandom().nextBytes(secret);
            FileTrees.writeAtomically(passwordFile, HexFormat.of().formatHex(secret) + "\n");
        }
        password = Files.readString(passwordFile).strip();
        user = PostgresUser.choose(folder, binaries);
        user.ownTree(folder);
    }

    /**
     * Makes the database if it is new, and returns when the server takes connections. If the server dies later, it is
     * started again on the same port.
     *
     * @param binariesFolder where {@code postgres} and {@code initdb} are; null to search for them
     */
    public static EmbeddedPostgres start(Path folder, @Nullable Path binariesFolder) {
        return start(folder, binariesFolder, 0);
    }

    /** The same on a given port, or on any for 0. */
    public static EmbeddedPostgres start(Path folder, @Nullable Path binariesFolder, int port) {
        try {
            EmbeddedPostgres server = new EmbeddedPostgres(folder, binariesFolder);
            if (!Files.exists(server.data)) {
                server.initialize(folder);
            }
            server.port = port;
            Postmaster first = server.launch(port == 0);
            Thread keeper = new Thread(() -> server.keepRunning(first), "weir-postgres");
            keeper.setDaemon(true);
            keeper.start();
            return server;
        } catch (IOException e) {
            throw new EmbeddedException(
                    "The embedded PostgreSQL in " + folder + " did not start: " + FileTrees.describe(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EmbeddedException("Interrupted while PostgreSQL was starting", e);
        }
    }

    /** Works in a folder of its own, so that an {@code initdb} that a crash left running can spoil nothing. */
    private void initialize(Path folder) throws IOException {
        Path draft = folder.resolve("draft-" + UUID.randomUUID());
        String locale = System.getProperty("os.name").startsWith("Mac") ? "en_US.UTF-8" : "C.UTF-8";
        Path secretFile = folder.resolve("scram-secret");
        FileTrees.writeAtomically(secretFile, ScramSecret.of(password) + "\n");
        user.ownTree(folder);
        Programs.Result result = Programs.run(user.command(List.of(
                binaries.program("initdb"),
                "--pgdata=" + draft,
                "--username=" + USER,
                "--pwfile=" + secretFile,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=" + locale)));
        Files.delete(secretFile);
        if (!result.succeeded()) {
            throw new EmbeddedException("PostgreSQL could not make a database in " + folder + ":\n" + result.output());
        }
        Files.move(draft, data, StandardCopyOption.ATOMIC_MOVE);
    }

    private Postmaster launch(boolean onAnyPort) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + START_LIMIT.toNanos();
        while (true) {
            if (Files.exists(log)) {
                Files.move(log, log.resolveSibling("server.previous.log"), StandardCopyOption.REPLACE_EXISTING);
            }
            if (onAnyPort) {
                port = Ports.free(1).get(0);
            }
            Postmaster attempt;
            synchronized (this) {
                if (closed) {
                    throw new InterruptedException("closed");
                }
                attempt = Postmaster.launch(user.command(List.of(binaries.program("postgres"))), data, port, log);
                running = attempt;
            }
            if (attempt.awaitReady()) {
                return attempt;
            }
            String output = new String(Files.readAllBytes(log), UTF_8).strip();
            if (!PASSING_OBSTACLE.matcher(output).find() || System.nanoTime() - deadline > 0) {
                throw new EmbeddedException("The embedded PostgreSQL in " + data + " did not start:\n" + output);
            }
            Thread.sleep(200);
        }
    }

    private void keepRunning(Postmaster first) {
        Postmaster current = first;
        try {
            for (current.awaitExit(); !isClosed(); current.awaitExit()) {
                LOG.warn("The embedded PostgreSQL has stopped, and is being started again. Its log is {}", log);
                try {
                    current = launch(false);
                } catch (IOException | EmbeddedException e) {
                    LOG.error("{}", e.getMessage());
                    Thread.sleep(3000);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean isClosed() {
        return closed;
    }

    /** The address as {@code --postgres} and {@code psql} take it, password included. */
    public String url() {
        return url(password, port);
    }

    static String url(String password, int port) {
        return "postgresql://" + USER + ":" + password + "@127.0.0.1:" + port + "/postgres?sslmode=disable";
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            requireNonNull(running).stop();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

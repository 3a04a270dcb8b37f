package dev.weir.bench.harness;

import dev.weir.embedded.postgres.EmbeddedPostgres;
import dev.weir.embedded.process.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A broker and a database, each a process of its own, for Weir's roles to share. */
public record Backends(Path folder, Child broker, int brokerPort, EmbeddedPostgres postgres) implements AutoCloseable {
    public static Backends start(Path folder) throws IOException {
        int port = Ports.free(1).get(0);
        Child broker = Broker.launch(Files.createDirectory(folder.resolve("kafka")), port);
        EmbeddedPostgres postgres = EmbeddedPostgres.start(Files.createDirectory(folder.resolve("postgres")), null);
        broker.awaitMatch("listening on (.*)");
        return new Backends(folder, broker, port, postgres);
    }

    /** A process with one role, which reads the relay from its start and fetches no history. */
    public Subject launch(Path weir, Lab.Server relay, String role) throws IOException {
        return Subject.launch(
                weir,
                relay,
                "--only",
                role,
                "--kafka",
                kafka(),
                "--postgres",
                postgres.url(),
                "--backfill",
                "off",
                "--cursor",
                0);
    }

    public String kafka() {
        return "127.0.0.1:" + brokerPort;
    }

    public ProcessHandle postmaster() throws IOException {
        return ProcessHandle.of(Long.parseLong(Files.readAllLines(folder.resolve("postgres/data/postmaster.pid"))
                        .get(0)))
                .orElseThrow();
    }

    @Override
    public void close() {
        postgres.close();
        broker.close();
    }
}

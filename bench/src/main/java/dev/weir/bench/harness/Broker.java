package dev.weir.bench.harness;

import dev.weir.embedded.kafka.EmbeddedKafka;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** The embedded broker as a process of its own, for chaos to kill. Its arguments are a folder and a port. */
public final class Broker {
    private Broker() {}

    public static Child launch(Path folder, int port) throws IOException {
        return Child.start(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dslf4j.internal.verbosity=ERROR",
                "-cp",
                System.getProperty("java.class.path"),
                Broker.class.getName(),
                folder,
                port);
    }

    /** It ends when its standard input does, so it cannot outlive the benchmark. */
    public static void main(String[] args) throws IOException {
        try (EmbeddedKafka broker = EmbeddedKafka.start(Path.of(args[0]), Integer.parseInt(args[1]))) {
            System.out.println("listening on " + broker.bootstrapServers());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }
}

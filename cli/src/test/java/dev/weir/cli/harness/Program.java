package dev.weir.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.Main;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A program that a test starts, with its output in a file. Closing it ends it. */
public record Program(Process process, Path outputFile) implements AutoCloseable {
    /** The reference tools install their packages when they first run. */
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    public static Program start(Path folder, Object... command) throws IOException {
        return start(
                folder,
                new ProcessBuilder(Stream.of(command).map(Object::toString).toList()));
    }

    public static Program start(Path folder, ProcessBuilder builder) throws IOException {
        Path output = Files.createTempFile(folder, "output-", ".txt");
        builder.environment().keySet().removeIf(name -> name.startsWith("WEIR_"));
        return new Program(
                builder.redirectErrorStream(true)
                        .redirectOutput(output.toFile())
                        .start(),
                output);
    }

    /** Weir in a JVM of its own, on any free ports. */
    public static Program weir(Path folder, String heap, Object... words) throws IOException {
        return start(folder, weirCommand(heap, words).toArray());
    }

    public static Stream<Object> weirCommand(String heap, Object... words) {
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:ReservedCodeCacheSize=128m",
                "-XX:MetaspaceSize=128m",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-PrintWarnings",
                "-XX:-BytecodeVerificationRemote", // a quarter of a start; the tests' own JVM verifies the same classes
                "-XX:+UseSerialGC",
                "-XX:+ExitOnOutOfMemoryError",
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
        return Stream.of(java, Stream.of(words), Stream.<Object>of("--port", 0, "--admin-port", 0))
                .flatMap(part -> part);
    }

    public Client client() throws IOException {
        return new Client(URI.create(awaitMatch("API +(\\S+)\n")), URI.create(awaitMatch("Admin +(\\S+)/status")));
    }

    public void signal(String name) {
        assertThat(Programs.run(List.of("sh", "-c", "kill -" + name + " " + process.pid()))
                        .succeeded())
                .isTrue();
    }

    public String output() throws IOException {
        return Files.readString(outputFile);
    }

    /** The first group of the first match, once the output has one. */
    public String awaitMatch(String regex) throws IOException {
        Pattern pattern = Pattern.compile(regex);
        Client.eventually()
                .atMost(PATIENCE)
                .until(() -> !process.isAlive() || pattern.matcher(output()).find());
        return pattern.matcher(output())
                .results()
                .findFirst()
                .map(match -> match.group(1))
                .orElseThrow(this::failure);
    }

    private AssertionError failure() {
        try {
            return new AssertionError("The program ended early:\n" + output());
        } catch (IOException e) {
            return new AssertionError(e);
        }
    }

    public int awaitExit() {
        Client.eventually().atMost(PATIENCE).until(() -> !process.isAlive());
        return process.exitValue();
    }

    @Override
    public void close() {
        process.destroy();
        awaitExit();
    }
}

package dev.weir.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A program that the benchmark has started. Closing it ends it. */
public record Child(Process process, BufferedReader output) implements AutoCloseable {
    /** Its errors go to ours. Settings in the environment are kept from it, except the JVM's. */
    public static Child start(Object... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.of(command).map(Object::toString).toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().keySet().removeIf(name -> name.startsWith("WEIR_") && !name.equals("WEIR_JAVA_OPTS"));
        Process process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
        return new Child(process, process.inputReader(UTF_8));
    }

    /** Runs it to its end, and returns its last line. */
    public static String run(Object... command) throws IOException, InterruptedException {
        try (Child child = start(command)) {
            String last = child.output().lines().reduce("", (earlier, later) -> later);
            if (child.process().waitFor() != 0) {
                throw new IOException(command[0] + " " + command[1] + " ended with status "
                        + child.process().exitValue());
            }
            return last;
        }
    }

    /** Reads on to the first line that has a match, and returns its first group. */
    public String awaitMatch(String regex) throws IOException {
        Pattern pattern = Pattern.compile(regex);
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            Matcher match = pattern.matcher(line);
            if (match.find()) {
                return match.group(1);
            }
        }
        throw new IOException("A program ended before it printed " + regex);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}

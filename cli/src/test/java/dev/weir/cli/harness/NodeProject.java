package dev.weir.cli.harness;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/** A folder in which the npm packages of {@code src/test/node} can be used. Without the reference data, its test skips. */
public record NodeProject(Path folder) {
    public static final Path SOURCES = Path.of("src/test/node").toAbsolutePath();

    private static final Path INSTALLED = Path.of("target/node").toAbsolutePath();

    /** Makes temporary folders below the packages, where Node finds them. */
    public static final class Folders implements TempDirFactory {
        @Override
        public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context) throws IOException {
            return Files.createTempDirectory(Files.createDirectories(INSTALLED), "test");
        }
    }

    /** The folder must be one of {@link Folders}. */
    public static NodeProject in(Path folder) throws IOException {
        ReferenceData.path("data/lexicons"); // where that is at hand, so are Node and a registry
        install();
        return new NodeProject(folder);
    }

    /** A file of one of the packages. */
    public static Path installed(String file) throws IOException {
        return in(INSTALLED).folder().resolve("node_modules").resolve(file);
    }

    /** The tests run in several JVMs, which take turns here. */
    private static synchronized void install() throws IOException {
        Path turn = Files.createDirectories(INSTALLED).resolve("turn");
        try (FileChannel channel = FileChannel.open(turn, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            channel.lock();
            installOnce();
        }
    }

    private static void installOnce() throws IOException {
        Path lock = SOURCES.resolve("package-lock.json");
        Path done = INSTALLED.resolve("installed");
        if (Files.exists(done) && Files.mismatch(lock, done) < 0) {
            return;
        }
        Files.deleteIfExists(done);
        Files.copy(lock, INSTALLED.resolve("package-lock.json"), REPLACE_EXISTING);
        Files.copy(SOURCES.resolve("package.json"), INSTALLED.resolve("package.json"), REPLACE_EXISTING);
        new NodeProject(INSTALLED).run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund");
        Files.copy(lock, done);
    }

    /** Checks and compiles files of the folder, or scripts of the sources, each into a {@code .js} file beside it. */
    public void compile(String... files) throws IOException {
        for (String file : files) {
            if (Files.exists(SOURCES.resolve(file))) {
                Files.copy(SOURCES.resolve(file), folder.resolve(file), REPLACE_EXISTING);
            }
        }
        String options = "--strict --exactOptionalPropertyTypes --noUncheckedIndexedAccess --noUnusedLocals"
                + " --noPropertyAccessFromIndexSignature --erasableSyntaxOnly --skipLibCheck"
                + " --module nodenext --target es2022 --lib es2022 --types node";
        tool(
                "tsc",
                Stream.concat(Stream.of(options.split(" ")), Stream.of(files)).toArray());
    }

    public void tool(String name, Object... words) throws IOException {
        run(Stream.concat(Stream.of(INSTALLED.resolve("node_modules/.bin/" + name)), Stream.of(words))
                .toArray());
    }

    /** Fails, with what the program printed, unless it succeeds. */
    public void run(Object... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(command).map(Object::toString).toList()).directory(folder.toFile());
        try (Program program = Program.start(folder, builder)) {
            int status = program.awaitExit();
            assertThat(status).as(program.output()).isZero();
        }
    }
}

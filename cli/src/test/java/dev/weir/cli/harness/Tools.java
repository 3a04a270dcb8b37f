package dev.weir.cli.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weir.embedded.process.Programs;
import java.nio.file.Path;
import java.util.Optional;

/** Programs that .ci/run installs. A test that asks for one skips where it is missing, unless the build requires all. */
public final class Tools {
    private Tools() {}

    public static String find(String name) {
        Optional<Path> program = Programs.onPath(name);
        if (program.isEmpty() && Boolean.getBoolean("weir.reference.required")) {
            throw new AssertionError("This build requires " + name + ", which is not on the PATH");
        }
        assumeTrue(program.isPresent(), () -> "Skipped: " + name + " is not on the PATH");
        return program.orElseThrow().toString();
    }
}

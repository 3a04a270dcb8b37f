package dev.weir.cli.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weir.embedded.process.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Programs that .ci/run installs. A test that asks for one skips where it is missing, unless the build requires all. */
public final class Tools {
    private Tools() {}

    public static String find(String name) {
        Optional<Path> program = Programs.onPath(name);
        require(program.isPresent(), name);
        return program.orElseThrow().toString();
    }

    public static String findNode(int leastVersion) {
        String node = find("node");
        boolean isRecent = Programs.run(List.of(
                        node, "-e", "process.exit(parseInt(process.versions.node) < " + leastVersion + " ? 1 : 0)"))
                .succeeded();
        require(isRecent, "Node " + leastVersion);
        return node;
    }

    private static void require(boolean isThere, String name) {
        if (!isThere && Boolean.getBoolean("weir.reference.required")) {
            throw new AssertionError("This build requires " + name + ", which is not on the PATH");
        }
        assumeTrue(isThere, () -> "Skipped: " + name + " is not on the PATH");
    }
}

package dev.weir.cli.sites;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.NodeProject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScriptsTest {
    private static final Path ASSETS =
            Path.of("../pages/src/main/resources/dev/weir/pages/assets").toAbsolutePath();

    @Test
    void theBrowsersModulesHaveNoTypeError(@TempDir(factory = NodeProject.Folders.class) Path folder)
            throws IOException {
        List<Path> scripts;
        try (Stream<Path> files = Files.walk(ASSETS)) {
            scripts = files.filter(file -> file.toString().endsWith(".js")).toList();
        }
        assertThat(scripts).isNotEmpty();
        String options = "--allowJs --checkJs --noEmit --strict --noUnusedLocals --skipLibCheck --moduleDetection force"
                + " --module preserve --target es2022 --lib es2022,dom";
        NodeProject.in(folder)
                .tool(
                        "tsc",
                        Stream.concat(Stream.of(options.split(" ")), scripts.stream())
                                .toArray());
    }
}

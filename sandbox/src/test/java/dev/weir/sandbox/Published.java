package dev.weir.sandbox;

import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.LexiconLoader;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The lexicons of the reference data. A test that asks for them skips where they are missing. */
public final class Published {
    private Published() {}

    public static LexiconSet lexicons() {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(ReferenceData.path("data/lexicons"))) {
            for (Path path : paths.filter(Files::isRegularFile).toList()) {
                files.put(path.toString(), Files.readString(path));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return LexiconLoader.load(new AppFiles("all", files), warning -> {});
    }
}

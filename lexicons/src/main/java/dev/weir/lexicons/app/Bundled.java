package dev.weir.lexicons.app;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The apps and the core lexicons that come with Weir. They are ordinary folders, inside its jar. */
public final class Bundled {
    private Bundled() {}

    /** Every bundled app, by name. */
    public static Map<String, AppFiles> apps() {
        return inResources(root -> {
            Map<String, AppFiles> apps = new TreeMap<>();
            try (Stream<Path> folders = Files.list(root.resolve("apps"))) {
                folders.map(AppFiles::read).forEach(app -> apps.put(app.name(), app));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return apps;
        });
    }

    /** The JSON Schema of {@code app.yaml}, for editors. */
    public static String appSchema() {
        return inResources(root -> TextFiles.read(root.resolve("app.schema.json"), "app.schema.json"));
    }

    /** Definitions of {@code com.atproto} that records commonly refer to, so that an app need not carry them. */
    static Map<String, String> coreLexicons() {
        return inResources(root -> TextFiles.readJsonTree(root.resolve("core"), "core"));
    }

    private static <T> T inResources(Function<Path, T> read) {
        try {
            Path home = Path.of(Bundled.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            if (Files.isDirectory(home)) {
                return read.apply(home.resolve("dev/weir/lexicons"));
            }
            try (FileSystem jar = FileSystems.newFileSystem(home)) {
                return read.apply(jar.getPath("/dev/weir/lexicons"));
            }
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("Weir's own jar cannot be read", e);
        }
    }
}

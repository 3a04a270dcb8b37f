package dev.weir.embedded.postgres;

import static java.util.Objects.requireNonNull;

import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder that holds {@code postgres} and {@code initdb}. */
record PostgresBinaries(Path folder, int majorVersion) {
    private static final int OLDEST_SUPPORTED = 15;
    private static final Pattern VERSION = Pattern.compile("\\(PostgreSQL\\) (\\d+)");

    /**
     * Takes the folder that was named, or else an installed server, or else downloads one.
     *
     * @param required the version of an existing database, which no other can open
     */
    static PostgresBinaries find(@Nullable Path named, OptionalInt required) throws IOException {
        Predicate<PostgresBinaries> fits = found -> required.isPresent()
                ? found.majorVersion == required.getAsInt()
                : found.majorVersion >= OLDEST_SUPPORTED;
        String wanted = required.isPresent()
                ? "PostgreSQL " + required.getAsInt() + ", which wrote this data folder"
                : "PostgreSQL " + OLDEST_SUPPORTED + " or later";
        if (named != null) {
            return at(named)
                    .filter(fits)
                    .orElseThrow(() -> new EmbeddedException("--postgres-bin: " + named
                            + " does not hold the programs postgres and initdb of " + wanted + "."));
        }
        PostgresDownloads downloads = new PostgresDownloads(required);
        for (Path folder : Stream.concat(installed().stream(), downloads.earlier().stream())
                .toList()) {
            Optional<PostgresBinaries> found = at(folder).filter(fits);
            if (found.isPresent()) {
                return found.get();
            }
        }
        return downloads
                .fetch()
                .flatMap(PostgresBinaries::at)
                .filter(fits)
                .orElseThrow(() -> new EmbeddedException("Cannot find " + wanted
                        + ". Install it (on Debian or Ubuntu: apt-get install postgresql), name its"
                        + " programs' folder with --postgres-bin, or name a running server with --postgres."));
    }

    private static List<Path> installed() throws IOException {
        List<Path> folders = new ArrayList<>();
        Path debian = Path.of("/usr/lib/postgresql");
        if (Files.isReadable(debian)) {
            try (Stream<Path> versions = Files.list(debian)) {
                versions.sorted(Comparator.reverseOrder()).forEach(version -> folders.add(version.resolve("bin")));
            }
        }
        Optional<Path> onPath = Programs.onPath("postgres");
        if (onPath.isPresent()) {
            folders.add(requireNonNull(onPath.get().toRealPath().getParent()));
        }
        Programs.onPath("pg_config")
                .map(program -> Programs.run(List.of(program.toString(), "--bindir")))
                .filter(Programs.Result::succeeded)
                .ifPresent(result -> folders.add(Path.of(result.output())));
        return folders;
    }

    private static Optional<PostgresBinaries> at(Path folder) {
        Path absolute = folder.toAbsolutePath();
        Matcher version = VERSION.matcher(
                Programs.run(List.of(absolute.resolve("postgres").toString(), "-V"))
                        .output());
        return version.find() && Files.isExecutable(absolute.resolve("initdb"))
                ? Optional.of(new PostgresBinaries(absolute, Integer.parseInt(version.group(1))))
                : Optional.empty();
    }

    String program(String name) {
        return folder.resolve(name).toString();
    }
}

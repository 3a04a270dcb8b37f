package dev.weir.embedded.postgres;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What can be told of an embedded server's folder from outside, whether or not it exists or is in use. It only reads. */
public record PostgresFolder(Path path) {
    /** The major version that wrote it; empty before the first start. */
    public OptionalInt version() throws IOException {
        Path file = path.resolve("data").resolve("PG_VERSION");
        return Files.notExists(file)
                ? OptionalInt.empty()
                : OptionalInt.of(Integer.parseInt(Files.readString(file).strip()));
    }

    /** The address of its server, password included; empty if none is running. */
    public Optional<String> runningUrl() throws IOException {
        OptionalInt port = version().isEmpty()
                ? OptionalInt.empty()
                : Postmaster.portOf(path.toRealPath().resolve("data"));
        return port.isEmpty()
                ? Optional.empty()
                : Optional.of(EmbeddedPostgres.url(
                        Files.readString(path.resolve("password")).strip(), port.getAsInt()));
    }

    /**
     * The folder of the programs that a start would take; empty if it would download them. Throws if it could do neither.
     *
     * @param named the folder that the operator chose, if any
     */
    public Optional<Path> programs(@Nullable Path named) throws IOException {
        Optional<PostgresBinaries> found = PostgresBinaries.atHand(named, version());
        if (found.isEmpty() && !new PostgresDownloads(version()).isPossible()) {
            throw PostgresBinaries.missing(version());
        }
        return found.map(PostgresBinaries::folder);
    }
}

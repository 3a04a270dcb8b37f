package dev.weir.embedded.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A line that the process which holds a data folder leaves there for others. One that a crash has left behind is not found. */
public record FolderNote(String file) {
    /** The embedded broker's {@code HOST:PORT}. */
    public static final FolderNote BROKER = new FolderNote("broker");

    /** Closing the result takes it away. */
    public AutoCloseable leave(DataFolder folder, String line) {
        Path path = folder.root().resolve(file);
        try {
            FileTrees.writeAtomically(
                    path, line + "\n" + ProcessHandle.current().pid() + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + path, e);
        }
        return () -> Files.deleteIfExists(path);
    }

    public Optional<String> findIn(Path folder) throws IOException {
        try {
            List<String> lines = Files.readAllLines(folder.resolve(file));
            return lines.size() == 2 && lines.get(1).matches("\\d{1,10}")
                    ? ProcessHandle.of(Long.parseLong(lines.get(1)))
                            .filter(process -> process.info()
                                    .command()
                                    .filter(program -> program.contains("java"))
                                    .isPresent())
                            .map(process -> lines.get(0))
                    : Optional.empty();
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }
}

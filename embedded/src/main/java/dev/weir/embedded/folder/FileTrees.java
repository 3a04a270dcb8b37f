package dev.weir.embedded.folder;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** File operations that the JDK lacks. */
public final class FileTrees {
    private FileTrees() {}

    /** After a crash the file is whole or absent. Only its owner can read it. */
    public static void writeAtomically(Path file, String text) throws IOException {
        Path draft = Files.createTempFile(requireNonNull(file.getParent()), "draft-", "");
        Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** The same for a file that must never be replaced: it throws {@link FileAlreadyExistsException} instead. */
    public static void createAtomically(Path file, String text) throws IOException {
        Path draft = Files.createTempFile(requireNonNull(file.getParent()), "draft-", "");
        try {
            Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(draft, file);
            sync(file.getParent());
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Returns when a file's content, or a folder's list of names, is on the disk. */
    public static void sync(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }

    /** Everything in the tree, children before their parents. Links are not followed. */
    public static List<Path> list(Path root) throws IOException {
        if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.sorted(Comparator.reverseOrder()).toList();
        }
    }

    public static void delete(Path root) throws IOException {
        for (Path path : list(root)) {
            Files.deleteIfExists(path);
        }
    }

    /** The JDK's messages for these failures are often just the path. */
    public static String describe(IOException failure) {
        if (failure instanceof AccessDeniedException denied) {
            return "no permission for " + denied.getFile();
        }
        return failure instanceof FileSystemException system && system.getReason() != null
                ? system.getReason()
                : failure.getClass() == IOException.class && failure.getMessage() != null
                        ? failure.getMessage()
                        : failure.toString();
    }
}

package dev.weir.embedded.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The folder that {@code --data} names, held by one process at a time. The lock goes with the process. */
public final class DataFolder implements AutoCloseable {
    private static final String FORMAT = "1";

    /** POSIX drops a process's lock when it closes any handle on the file, so a second one must never be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path root;
    private final FileChannel lock;

    private DataFolder(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    /** Makes the folder if it is new, and takes it. */
    public static DataFolder open(Path path) {
        DataFolder folder = take(path);
        if (FolderDraft.isUnfinished(folder.root())) {
            folder.close();
            throw new EmbeddedException("The data folder " + folder.root()
                    + " holds half of a restore that was killed. Run weir restore again.");
        }
        return folder;
    }

    /** The same, even if a restore has not finished. */
    static DataFolder take(Path path) {
        try {
            Path root = (Files.isDirectory(path) ? path : Files.createDirectories(path)).toRealPath();
            checkFormat(root); // before even the lock is written
            checkOwner(root);
            DataFolder folder = new DataFolder(root, acquire(root));
            try {
                if (!Files.exists(root.resolve("format"))) {
                    FileTrees.writeAtomically(root.resolve("format"), FORMAT + "\n");
                }
                return folder;
            } catch (IOException | RuntimeException e) {
                folder.close();
                throw e;
            }
        } catch (IOException e) {
            String cause = Files.isRegularFile(path) ? "it is a file" : FileTrees.describe(e);
            if (cause.contains("No space left")) {
                throw DiskGuard.tooFullToStart(path);
            }
            throw new EmbeddedException(
                    "Cannot use " + path + " as the data folder: " + cause + ". Name another with --data.");
        }
    }

    /** Root could use anybody's folder, and would leave files in it that its owner cannot open. */
    private static void checkOwner(Path root) throws IOException {
        Path file = root.resolve("format");
        String user = System.getProperty("user.name");
        String owner = Files.exists(file) ? Files.getOwner(file).getName() : user;
        if (user.equals("root") && !owner.equals(user)) {
            throw new EmbeddedException("The data folder " + root + " belongs to the user " + owner
                    + ", who could no longer use it after root had. Run this as that user: sudo -u " + owner
                    + " weir ...");
        }
    }

    /** Whether a process has the folder now. It changes nothing. */
    public static boolean isHeld(Path path) throws IOException {
        Path root = path.toRealPath();
        if (HELD.contains(root)) {
            return true;
        }
        try (FileChannel channel = FileChannel.open(root.resolve("lock"), StandardOpenOption.READ)) {
            return channel.tryLock(0, Long.MAX_VALUE, true) == null;
        }
    }

    private static FileChannel acquire(Path root) throws IOException {
        if (!HELD.add(root)) {
            throw inUse(root, Long.toString(ProcessHandle.current().pid()));
        }
        try {
            Path file = root.resolve("lock");
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                channel.close();
                throw inUse(root, Files.readString(file).strip());
            }
            channel.truncate(0).write(UTF_8.encode(ProcessHandle.current().pid() + "\n"));
            return channel;
        } catch (IOException | RuntimeException e) {
            HELD.remove(root);
            throw e;
        }
    }

    private static EmbeddedException inUse(Path root, String pid) {
        return new EmbeddedException("The data folder " + root + " is already in use by another Weir (process " + pid
                + "). Stop that one, or name another folder with --data.");
    }

    /** Throws if the folder is of a format that this Weir cannot read. It neither takes nor changes the folder. */
    public static void checkFormat(Path root) throws IOException {
        Path file = root.resolve("format");
        String found = Files.exists(file) ? Files.readString(file).strip() : FORMAT;
        if (!found.equals(FORMAT)) {
            throw new EmbeddedException(
                    "The data folder " + root + " has format " + found + ", and this Weir reads format " + FORMAT
                            + ". Nothing was changed. Run the newer Weir that wrote it.");
        }
    }

    public Path root() {
        return root;
    }

    /** A folder inside, which only its owner can enter. */
    public Path privateFolder(String name) {
        try {
            return Files.createDirectories(
                    root.resolve(name),
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } catch (IOException e) {
            throw new EmbeddedException("Cannot make " + root.resolve(name) + ": " + FileTrees.describe(e));
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(root);
        }
    }
}

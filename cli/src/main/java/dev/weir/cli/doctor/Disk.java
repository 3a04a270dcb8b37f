package dev.weir.cli.doctor;

import static java.util.Objects.requireNonNull;

import dev.weir.cli.settings.SecretFile;
import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.folder.EmbeddedException;
import dev.weir.storage.StorageException;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The data folder, or the temporary one of a process that has none: whether it can be used, and how much room it has. */
final class Disk {
    private static final long GIB = 1L << 30;
    private static final long LEAST_FREE = GIB;
    /** PostgreSQL's write-ahead log alone can take two. */
    private static final long AMPLE_FREE = 5 * GIB;

    private static final int AMPLE_SHARE = 20;

    private Disk() {}

    static Finding check(@Nullable Path data, long floor) throws IOException {
        Path folder = (data == null ? Path.of(System.getProperty("java.io.tmpdir")) : data).toAbsolutePath();
        Path existing = folder;
        while (!Files.exists(existing)) {
            existing = requireNonNull(existing.getParent());
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing) || !Files.isExecutable(existing)) {
            return Finding.failed(
                    existing + " is not a folder that the user " + System.getProperty("user.name") + " can write to.",
                    "Run this as the user that runs Weir, give that user the folder, or name another with --data.");
        }
        try {
            if (data != null) {
                DataFolder.checkFormat(folder);
                Optional.of(SecretFile.in(folder)).filter(SecretFile::exists).ifPresent(SecretFile::read);
            }
        } catch (EmbeddedException | StorageException e) {
            return Finding.failed("This Weir cannot read " + folder + ".", String.valueOf(e.getMessage()));
        }
        FileStore disk = Files.getFileStore(existing);
        return judge(folder, disk.getUsableSpace(), disk.getTotalSpace(), floor);
    }

    static Finding judge(Path folder, long free, long size, long floor) {
        String room = String.format(
                Locale.ROOT, "%,.1f of %,.1f GiB are free for %s.", (double) free / GIB, (double) size / GIB, folder);
        String remedy = "Make room on that disk, enlarge it, or move the folder to another and name it with --data.";
        if (free < Math.max(LEAST_FREE, floor)) {
            return Finding.failed("Only " + room, remedy);
        }
        return free < AMPLE_FREE || free < size / AMPLE_SHARE
                ? Finding.warning("Only " + room, remedy)
                : Finding.ok(room);
    }
}

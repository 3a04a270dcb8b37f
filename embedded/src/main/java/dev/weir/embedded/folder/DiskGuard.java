package dev.weir.embedded.folder;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says when the data folder's disk is too full to write to, while the servers still have room to stay sound. It also
 * holds a little space in a file, and gives that up if something else takes the rest.
 */
public final class DiskGuard implements AutoCloseable {
    /** The name of that file. */
    static final String RESERVE = "reserve";

    private static final Logger LOG = LoggerFactory.getLogger(DiskGuard.class);
    private static final long MIB = 1024 * 1024;
    /** Two files of PostgreSQL's write-ahead log. */
    private static final long RESERVE_BYTES = 32 * MIB;

    private static final long SMALLEST_FLOOR = 48 * MIB;
    private static final long LARGEST_FLOOR = 512 * MIB;
    private static final int FLOORS_IN_A_DISK = 50;
    /** Below this, the servers may fail. */
    private static final long CRITICAL = 16 * MIB;

    private static final Duration INTERVAL = Duration.ofMillis(50);

    private final Path root;
    private final FileStore disk;
    private final long floor;
    private final Watchman watcher;
    private volatile boolean isLow;

    /**
     * Throws if there is not even room to start.
     *
     * @param askedFloor the free bytes below which writes pause; empty for a share of the disk
     */
    public DiskGuard(DataFolder folder, Optional<Long> askedFloor) {
        root = folder.root();
        try {
            disk = Files.getFileStore(root);
            floor = askedFloor.orElse(
                    Math.min(Math.max(disk.getTotalSpace() / FLOORS_IN_A_DISK, SMALLEST_FLOOR), LARGEST_FLOOR));
            keepReserve();
            if (!hasRoomToStart()) {
                throw tooFullToStart(root);
            }
            look();
        } catch (IOException e) {
            throw new EmbeddedException("Cannot measure the disk of " + root + ": " + FileTrees.describe(e));
        }
        watcher = new Watchman("Watching the disk", INTERVAL, () -> {
            look();
            keepReserve();
        });
    }

    static EmbeddedException tooFullToStart(Path root) {
        return new EmbeddedException("The disk of " + root
                + " is full. Nothing is lost. Make room, and start Weir again. Delete nothing inside that folder.");
    }

    /** Writes go on only with a margin, so that they do not start and stop all the time. */
    private void look() throws IOException {
        long free = disk.getUsableSpace();
        if (!isLow && free < floor) {
            isLow = true;
            LOG.error(
                    "{} Nothing is lost, and queries are still answered. Delete nothing inside that folder.", pause());
        } else if (isLow && free >= resumeAt()) {
            isLow = false;
            LOG.info("The disk has room again, and writes go on");
        }
    }

    private long resumeAt() {
        return floor + CRITICAL;
    }

    private String pause() {
        return "Writes are paused, because the disk of " + root + " is nearly full. They go on by themselves when "
                + (resumeAt() + MIB - 1) / MIB + " MiB are free.";
    }

    private void keepReserve() throws IOException {
        Path file = root.resolve(RESERVE);
        long free = disk.getUsableSpace();
        if (free < CRITICAL) {
            Files.deleteIfExists(file);
        } else if (free > resumeAt() + 2 * RESERVE_BYTES && !Files.exists(file)) {
            byte[] noise = new byte[(int) MIB]; // zeros would take no space on a disk that compresses
            new Random().nextBytes(noise);
            try (OutputStream out = Files.newOutputStream(file)) {
                for (long written = 0; written < RESERVE_BYTES; written += noise.length) {
                    out.write(noise);
                }
            }
        }
    }

    /** Why nothing should be written now; empty while there is room. */
    public Optional<String> objection() {
        return isLow ? Optional.of(pause()) : Optional.empty();
    }

    /** Whether a server could get through its recovery. */
    public boolean hasRoomToStart() {
        return root.toFile().getUsableSpace() >= CRITICAL;
    }

    @Override
    public void close() {
        watcher.close();
    }
}

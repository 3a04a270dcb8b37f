package dev.weir.queryapi.blobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.Response;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Blobs on disk, of which the least recently used make room for new ones. Only bytes that this process has held against
 * their CID are ever opened: what an earlier one left is checked at its first use. So nothing needs to be synced, and a
 * crash at any moment costs at most a fetch. One process has the folder to itself.
 */
final class BlobCache {
    private static final Logger LOG = LoggerFactory.getLogger(BlobCache.class);

    /** What the smallest file counts as, which bounds their number too. */
    static final long SMALLEST = 16 * 1024;

    /** The share of the disk, within these bounds, that is left free: more than the embedded servers pause at. */
    private static final int SPARE_SHARE = 25;

    private static final long LEAST_SPARE = 128L << 20;
    private static final long MOST_SPARE = 1L << 30;
    private static final int MAX_NAME = 240;

    private record Kept(Path file, long length, boolean isChecked) {
        long weight() {
            return Math.max(length, SMALLEST);
        }
    }

    private final Path folder;
    private final long limit;
    private final Map<BlobId, Kept> kept = new LinkedHashMap<>(16, 0.75f, true);
    private long keptBytes;
    private long draftBytes;

    /** Takes over the blobs in the folder, and deletes any other file there. */
    BlobCache(Path folder, long limit) throws IOException {
        this.folder = folder;
        this.limit = limit;
        Files.createDirectories(folder);
        Map<Path, BasicFileAttributes> found = new HashMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                found.put(file, Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS));
            }
        }
        found.entrySet().stream()
                .sorted(Comparator.comparing(file -> file.getValue().lastModifiedTime()))
                .forEach(file -> idOf(file.getKey())
                        .ifPresentOrElse(
                                id -> put(
                                        id,
                                        new Kept(file.getKey(), file.getValue().size(), false)),
                                () -> delete(file.getKey())));
        trim();
    }

    /** A DID that is too long for a file's name gets one that {@link #idOf} cannot read, and lasts until a restart. */
    private Path fileOf(BlobId id) {
        String name = id.cid() + "@" + URLEncoder.encode(id.owner().value(), UTF_8);
        return folder.resolve(name.length() > MAX_NAME ? Sha256.hex(name) : name);
    }

    private Optional<BlobId> idOf(Path file) {
        String[] parts = file.getFileName().toString().split("@", -1);
        try {
            return parts.length == 2
                    ? Optional.of(new BlobId(new Did(URLDecoder.decode(parts[1], UTF_8)), Cid.parse(parts[0])))
                            .filter(id -> fileOf(id).equals(file))
                    : Optional.empty();
        } catch (IllegalArgumentException | DataException e) {
            return Optional.empty();
        }
    }

    /** The whole of a checked blob, which stays readable if it leaves the cache. The caller closes it. */
    synchronized Optional<Response.FilePart> open(BlobId id) {
        Kept blob = kept.get(id);
        if (blob == null || !blob.isChecked()) {
            return Optional.empty();
        }
        try {
            if (Files.size(blob.file()) == blob.length()) {
                return Optional.of(new Response.FilePart(FileChannel.open(blob.file()), 0, blob.length()));
            }
        } catch (IOException e) {
            LOG.debug("A cached blob cannot be read, and will be fetched again", e);
        }
        remove(id);
        return Optional.empty();
    }

    /** Whether the blob is here and sound. It reads the whole of one that an earlier process left. */
    boolean check(BlobId id) {
        Kept blob;
        synchronized (this) {
            blob = kept.get(id);
        }
        if (blob == null || blob.isChecked()) {
            return blob != null;
        }
        MessageDigest digest = Sha256.newDigest();
        try (InputStream in = new DigestInputStream(Files.newInputStream(blob.file()), digest)) {
            if (in.transferTo(OutputStream.nullOutputStream()) == blob.length()
                    && id.cid().hasDigest(digest.digest())) {
                synchronized (this) {
                    return kept.replace(id, blob, new Kept(blob.file(), blob.length(), true));
                }
            }
        } catch (IOException e) {
            LOG.debug("A cached blob cannot be read, and will be fetched again", e);
        }
        remove(id);
        return false;
    }

    synchronized List<BlobId> ids() {
        return List.copyOf(kept.keySet());
    }

    synchronized boolean has(BlobId id) {
        return kept.containsKey(id);
    }

    synchronized long heldBytes() {
        return keptBytes + draftBytes;
    }

    synchronized void remove(BlobId id) {
        Kept blob = kept.remove(id);
        if (blob != null) {
            keptBytes -= blob.weight();
            delete(blob.file());
        }
    }

    private synchronized void put(BlobId id, Kept blob) {
        kept.put(id, blob);
        keptBytes += blob.weight();
    }

    /** Removes blobs until the cache is within its limit, and the disk has room to spare. False if that is not enough. */
    synchronized boolean trim() {
        File disk = folder.toFile();
        long total = disk.getTotalSpace(); // 0 if somebody has deleted the folder
        long spare = total == 0 ? 0 : Math.min(Math.max(total / SPARE_SHARE, LEAST_SPARE), MOST_SPARE);
        long allowed = Math.min(limit, heldBytes() + disk.getUsableSpace() - spare);
        while (heldBytes() > allowed && !kept.isEmpty()) {
            remove(kept.keySet().iterator().next());
        }
        return heldBytes() <= allowed;
    }

    private static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.warn("Cannot delete a cached blob: {}", Supervisor.describe(e));
        }
    }

    /** Where to write a blob. Only one may be under way for each. */
    Draft draft(BlobId id) {
        try {
            return new Draft(id);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private static BlobRefusal.Refused unwritable(IOException failure) {
        LOG.warn("Cannot write to the cache of blobs: {}", failure.toString());
        return BlobRefusal.NO_ROOM.because("The server cannot write to its cache. Its log has the cause.");
    }

    /** Bytes that nobody can read yet. Its failures are unchecked, so that none is taken for the sender's. */
    final class Draft extends OutputStream {
        private final BlobId id;
        private final Path file = folder.resolve("draft-" + UUID.randomUUID());
        private final MessageDigest digest = Sha256.newDigest();
        private final OutputStream out;
        private long length;
        private long reserved;

        private Draft(BlobId id) throws IOException {
            this.id = id;
            Files.createDirectories(folder);
            out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
        }

        @Override
        public void write(int single) {
            write(new byte[] {(byte) single}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int count) {
            reserve(length + count);
            try {
                out.write(bytes, offset, count);
            } catch (IOException e) {
                throw unwritable(e);
            }
            digest.update(bytes, offset, count);
            length += count;
        }

        private void reserve(long bytes) {
            long more = Math.max(bytes, SMALLEST) - reserved;
            synchronized (BlobCache.this) {
                reserved += more;
                draftBytes += more;
                if (!trim()) {
                    release(); // at once, so that the downloads beside this one can end
                    throw BlobRefusal.NO_ROOM.because("The server has no room for this blob now. Try again.");
                }
            }
        }

        private void release() {
            synchronized (BlobCache.this) {
                draftBytes -= reserved;
                reserved = 0;
            }
        }

        /** Makes it the blob, unless its bytes do not hash to the CID. */
        boolean keep() {
            if (!id.cid().hasDigest(digest.digest())) {
                return false;
            }
            reserve(length);
            try {
                out.close();
                synchronized (BlobCache.this) {
                    remove(id);
                    put(id, new Kept(Files.move(file, fileOf(id), StandardCopyOption.ATOMIC_MOVE), length, true));
                    release();
                }
                return true;
            } catch (IOException e) {
                throw unwritable(e);
            }
        }

        @Override
        public void close() {
            try {
                out.close();
            } catch (IOException e) {
                LOG.debug("A download that is being dropped did not close", e);
            }
            delete(file);
            release();
        }
    }
}

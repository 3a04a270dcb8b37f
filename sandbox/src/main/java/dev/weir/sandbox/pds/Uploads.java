package dev.weir.sandbox.pds;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.media.MediaFile;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.Set;

/**
 * The files that accounts have uploaded, in a folder for each. A file has its CID as its name, and begins with a line
 * that names the format and the file's type.
 */
public record Uploads(Path folder, InstantSource clock) {
    private static final String FORMAT = "weir sandbox upload 1 ";
    private static final long MAX_BYTES_EACH = 1L << 30;

    /** What a file takes on disk, however small it is. */
    private static final long SMALLEST_BYTES = 64 * 1024;

    /** How long a file stays that no record has named yet. */
    private static final Duration GRACE = Duration.ofHours(1);

    /** An upload without its bytes. */
    record Facts(String mimeType, long size) {}

    /** It first clears out the account's old files that are not {@code inUse}. */
    void add(Did owner, MediaFile file, Set<Cid> inUse) {
        try {
            Path own = Files.createDirectories(folderOf(owner));
            if (sweep(own, inUse) + file.content().length() > MAX_BYTES_EACH) {
                throw new HttpError(413, "PayloadTooLarge", "An account of the sandbox may keep 1 GiB of files");
            }
            Path draft = Files.createTempFile(own, "draft", "");
            try (OutputStream out = Files.newOutputStream(draft)) {
                out.write((FORMAT + file.mimeType() + "\n").getBytes(US_ASCII));
                out.write(file.content().toArray());
            }
            Files.setLastModifiedTime(draft, FileTime.from(clock.instant()));
            Files.move(draft, own.resolve(file.cid().toString()), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot keep an upload in " + folder, e);
        }
    }

    /** Returns the bytes that are left. Another upload may be moving files meanwhile. */
    private long sweep(Path own, Set<Cid> inUse) {
        Set<String> names = inUse.stream().map(Cid::toString).collect(toSet());
        long left = 0;
        for (File file : requireNonNullElse(own.toFile().listFiles(), new File[0])) {
            boolean isStale =
                    !names.contains(file.getName()) && clock.millis() - file.lastModified() > GRACE.toMillis();
            left += isStale && file.delete() ? 0 : Math.max(SMALLEST_BYTES, file.length());
        }
        return left;
    }

    Optional<Facts> facts(Did owner, Cid cid) {
        return read(owner, cid, (facts, content) -> facts);
    }

    Optional<MediaFile> find(Did owner, Cid cid) {
        return read(
                owner,
                cid,
                (facts, content) -> new MediaFile(cid, Bytes.wrap(content.readAllBytes()), facts.mimeType()));
    }

    /** If that fails, the file goes with a later sweep. */
    void remove(Did owner, Cid cid) {
        boolean unused = folderOf(owner).resolve(cid.toString()).toFile().delete();
    }

    private interface Reader<T> {
        T read(Facts facts, InputStream content) throws IOException;
    }

    private <T> Optional<T> read(Did owner, Cid cid, Reader<T> reader) {
        if (!cid.isSha256()) { // any other may be too long for a name
            return Optional.empty();
        }
        Path file = folderOf(owner).resolve(cid.toString());
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            StringBuilder line = new StringBuilder();
            for (int next = in.read(); next != '\n' && next >= 0; next = in.read()) {
                line.append((char) next);
            }
            if (!line.toString().startsWith(FORMAT)) {
                throw new IOException("It is not of a format that this Weir reads");
            }
            return Optional.of(
                    reader.read(new Facts(line.substring(FORMAT.length()), Files.size(file) - line.length() - 1), in));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + file, e);
        }
    }

    private Path folderOf(Did owner) {
        return folder.resolve(owner.identifier());
    }
}

package dev.weir.cli.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.admin.recovery.BackupReader;
import dev.weir.admin.recovery.BackupWriter;
import dev.weir.admin.recovery.Manifest;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.data.Value;
import dev.weir.cli.options.CommandException;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.storage.StorageException;
import dev.weir.storage.keys.Keyring;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/**
 * A backup on disk: what a {@link BackupWriter} wrote, the text of the secret file, that text's length in four bytes, and
 * the SHA-256 of all that.
 *
 * @param keys null if it was made without them
 */
record BackupFile(Path path, Manifest manifest, @Nullable Keyring keys) {
    private static final int CHECKSUM_BYTES = 32;
    private static final int BUFFER_BYTES = 64 * 1024;

    /** Writes the main part. */
    @FunctionalInterface
    interface Body {
        void write(OutputStream out) throws IOException;
    }

    /** The file appears only when it is whole, on the disk, and has been read back. Only its owner can read it. */
    static BackupFile write(Path path, Body body, @Nullable Keyring keys) throws IOException {
        Path draft = Files.createTempFile(requireNonNull(path.getParent()), ".weir-backup-", ".part");
        try {
            try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                MessageDigest digest = Sha256.newDigest();
                DataOutputStream out = new DataOutputStream(new DigestOutputStream(
                        new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES), digest));
                body.write(out);
                byte[] secrets = keys == null ? new byte[0] : keys.format().getBytes(UTF_8);
                out.write(secrets);
                out.writeInt(secrets.length);
                out.write(digest.digest());
                out.flush();
                channel.force(true);
            }
            Manifest manifest;
            try (BackupReader reader = open(draft, "What the running Weir sent")) {
                reader.skipToEnd();
                manifest = reader.manifest();
            }
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
            FileTrees.sync(path.getParent());
            return new BackupFile(path, manifest, keys);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Reads all of the file, and throws unless it is whole and of formats that this Weir knows. */
    static BackupFile verify(Path path) throws IOException {
        long size = Files.size(path);
        try (InputStream in = Files.newInputStream(path)) {
            BackupReader.requireHeader(in, path.toString());
        }
        try (InputStream in = Files.newInputStream(path)) {
            MessageDigest digest = Sha256.newDigest();
            for (long left = size - CHECKSUM_BYTES; left > 0; left -= BUFFER_BYTES) {
                digest.update(in.readNBytes((int) Math.min(left, BUFFER_BYTES)));
            }
            if (!MessageDigest.isEqual(digest.digest(), in.readNBytes(CHECKSUM_BYTES))) {
                throw new CommandException(path + " is damaged or cut short: it does not match its checksum."
                        + " Nothing was changed. Copy it again, or use another backup.");
            }
        }
        try (BackupReader reader = open(path, path.toString())) {
            return new BackupFile(path, reader.manifest(), readKeys(path, size - CHECKSUM_BYTES - Integer.BYTES));
        }
    }

    private static @Nullable Keyring readKeys(Path path, long end) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            DataInputStream in = new DataInputStream(Channels.newInputStream(channel.position(end)));
            int length = in.readInt();
            channel.position(end - length);
            return length == 0
                    ? null
                    : Keyring.parse(new String(in.readNBytes(length), UTF_8), "The secret file in " + path);
        }
    }

    /** Whether the file is one that a new backup may take the place of: an older backup, or empty. */
    static boolean isReplaceable(Path path) {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(path)) {
            if (Files.size(path) > 0) {
                BackupReader.requireHeader(in, path.toString());
            }
            return true;
        } catch (IOException | StorageException e) {
            return false;
        }
    }

    BackupReader open() throws IOException {
        return open(path, path.toString());
    }

    private static BackupReader open(Path path, String source) throws IOException {
        InputStream in = new BufferedInputStream(Files.newInputStream(path), BUFFER_BYTES);
        try {
            BackupReader.requireHeader(in, source);
            return new BackupReader(in);
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    /** What commands print of it as JSON. */
    MapValue.Builder describe() {
        return MapValue.builder()
                .putText("file", path)
                .put("time", manifest.time())
                .put("cursor", manifest.cursor())
                .put("apps", manifest.apps().stream().map(Value.Text::new).toList())
                .put("keys", keys != null)
                .put("leftOut", manifest.leftOut().stream().map(Value.Text::new).toList());
    }

    /** What it holds and what not, in a line or two. */
    String summary() {
        return "It holds the log, the cursor " + manifest.cursor() + ", "
                + (manifest.apps().isEmpty() ? "no apps" : "the apps (" + String.join(", ", manifest.apps()) + ")")
                + (keys == null ? " and no keys." : " and the keys.")
                + (manifest.leftOut().isEmpty()
                        ? ""
                        : "\nIt does not hold " + String.join(", ", manifest.leftOut())
                                + ". Those are for pg_dumpall.");
    }
}

package dev.weir.sandbox.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A journal in one file: a line that names the format, then each change after its length and its CRC-32. A change that
 * a crash cut short was never sent, and is dropped. The file is written afresh when it has doubled.
 */
public final class FileJournal implements Journal, AutoCloseable {
    private static final byte[] FORMAT = "weir sandbox journal 1\n".getBytes(UTF_8);
    private static final int ENTRY_HEADER_BYTES = 2 * Integer.BYTES;

    private final Path file;
    private final long smallestRewrite;
    private FileChannel channel;
    private long rewriteAt;
    private boolean isSynced;

    /** Opens the file, or makes it. It is never rewritten while it is smaller than {@code smallestRewrite} bytes. */
    public FileJournal(Path file, long smallestRewrite) throws IOException {
        this.file = file;
        this.smallestRewrite = smallestRewrite;
        if (!Files.exists(file)) {
            replace(file, List.of());
        }
        channel = FileChannel.open(file, StandardOpenOption.WRITE);
        rewriteAt = smallestRewrite;
    }

    /** The network that the file holds. Call it once, before anything is appended. */
    public Network restore() throws IOException {
        return new Network(this, history());
    }

    /** The changes themselves, in place of {@link #restore}. */
    public synchronized List<Change> history() throws IOException {
        ByteBuffer content = ByteBuffer.wrap(Files.readAllBytes(file));
        if (content.limit() < FORMAT.length || !content.slice(0, FORMAT.length).equals(ByteBuffer.wrap(FORMAT))) {
            throw new IOException(file + " is not of a format that this Weir reads. Run the newer Weir that wrote it.");
        }
        ChangeFormat format = new ChangeFormat();
        List<Change> history = new ArrayList<>();
        content.position(FORMAT.length);
        for (Bytes entry = next(content); entry != null; entry = next(content)) {
            history.add(format.decode(entry));
        }
        channel.truncate(content.position()).position(content.position());
        return history;
    }

    /** Moves past the next entry if it is whole. */
    private static @Nullable Bytes next(ByteBuffer content) {
        int start = content.position() + ENTRY_HEADER_BYTES;
        int length = start > content.limit() ? 0 : content.getInt(content.position());
        if (length <= 0
                || length > content.limit() - start
                || content.getInt(start - Integer.BYTES) != checksum(content.slice(start, length))) {
            return null;
        }
        byte[] entry = new byte[length];
        content.position(start).get(entry);
        return Bytes.wrap(entry);
    }

    @Override
    public synchronized void append(Change change, Supplier<List<Change>> everythingBefore) {
        try {
            if (channel.position() > rewriteAt) {
                replace(file, everythingBefore.get());
                channel.close();
                channel = FileChannel.open(file, StandardOpenOption.WRITE).position(Files.size(file));
                rewriteAt = Math.max(smallestRewrite, 2 * channel.position());
            }
            isSynced = false;
            write(channel, change);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + file, e);
        }
    }

    private static void replace(Path file, List<Change> history) throws IOException {
        Path draft = Files.write(file.resolveSibling(file.getFileName() + ".draft"), FORMAT);
        try (FileChannel out = FileChannel.open(draft, StandardOpenOption.WRITE).position(FORMAT.length)) {
            for (Change change : history) {
                write(out, change);
            }
            out.force(false);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** After a failure, such as a full disk, the next entry goes where this one began. */
    private static void write(FileChannel out, Change change) throws IOException {
        byte[] bytes = ChangeFormat.encode(change).toArray();
        ByteBuffer entry = ByteBuffer.allocate(ENTRY_HEADER_BYTES + bytes.length)
                .putInt(bytes.length)
                .putInt(checksum(ByteBuffer.wrap(bytes)))
                .put(bytes)
                .flip();
        long end = out.position();
        while (entry.hasRemaining()) {
            end += out.write(entry, end);
        }
        out.position(end);
    }

    private static int checksum(ByteBuffer bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    @Override
    public synchronized void sync() {
        try {
            if (!isSynced) {
                channel.force(false);
                isSynced = true;
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + file, e);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        channel.close();
    }
}

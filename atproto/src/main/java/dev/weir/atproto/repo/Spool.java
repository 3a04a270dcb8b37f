package dev.weir.atproto.repo;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Bytes that are written once and then read at random: in memory while they are few, and else in a nameless file. */
public final class Spool extends OutputStream {
    private static final int MEMORY_BYTES = 512 * 1024;

    private final Path folder;
    private final @Nullable Veil veil;

    /** What follows the file's content. */
    private byte[] tail = new byte[16 * 1024];

    private int tailLength;
    private long fileLength;
    private @Nullable FileChannel file;

    /** Any file is made in {@code folder}, and goes when this is closed or the process dies. */
    public Spool(Path folder) {
        this(folder, null);
    }

    private Spool(Path folder, @Nullable Veil veil) {
        this.folder = folder;
        this.veil = veil;
    }

    /** One for private content: what reaches the disk is encrypted, under a key that goes with this object. */
    public static Spool secret(Path folder) {
        return new Spool(folder, new Veil());
    }

    /** Reads a file where it lies. It must not be written to. */
    public static Spool of(Path existing) throws IOException {
        Spool spool = new Spool(existing);
        spool.fileLength = Files.size(existing);
        spool.file = FileChannel.open(existing);
        return spool;
    }

    public long length() {
        return fileLength + tailLength;
    }

    @Override
    public void write(int single) throws IOException {
        write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (tailLength + length > MEMORY_BYTES) {
            spill(tail, 0, tailLength);
            spill(bytes, offset, length);
            tailLength = 0;
            return;
        }
        if (tailLength + length > tail.length) {
            tail = Arrays.copyOf(tail, Math.min(MEMORY_BYTES, 2 * (tailLength + length)));
        }
        System.arraycopy(bytes, offset, tail, tailLength, length);
        tailLength += length;
    }

    private void spill(byte[] source, int offset, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(source, offset, length);
        if (veil != null) {
            bytes = ByteBuffer.wrap(Arrays.copyOfRange(source, offset, offset + length));
            veil.flip(bytes.array(), length, fileLength);
        }
        if (file == null) {
            file = FileChannel.open(
                    folder.resolve("weir-" + UUID.randomUUID()),
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        while (bytes.hasRemaining()) {
            fileLength += file.write(bytes, fileLength);
        }
    }

    /** A copy of up to {@code length} bytes: fewer only at the end. */
    public Bytes read(long position, int length) {
        ByteBuffer copy = ByteBuffer.allocate((int) Math.min(length, length() - position));
        try {
            while (copy.hasRemaining() && position + copy.position() < fileLength) {
                if (requireNonNull(file).read(copy, position + copy.position()) < 0) {
                    throw new EOFException("the file has shrunk");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (veil != null && copy.position() > 0) {
            veil.flip(copy.array(), copy.position(), position);
        }
        if (copy.hasRemaining()) {
            copy.put(tail, (int) (position + copy.position() - fileLength), copy.remaining());
        }
        return Bytes.wrap(copy.array());
    }

    public void copyTo(OutputStream out) throws IOException {
        for (long position = 0; position < length(); position += MEMORY_BYTES) {
            out.write(read(position, MEMORY_BYTES).toArray());
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.weir.storage.log;

import dev.weir.atproto.data.DataException;
import dev.weir.storage.entries.LogEntry;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * The log's entries as a stream of bytes: each one's key, value and headers after a 1, and then a 0. Offsets are left
 * out, since they mean nothing in another topic.
 */
public final class LogArchive {
    /** That of the entries. */
    public static final int FORMAT = Integer.parseInt(LogFormat.VERSION);

    private LogArchive() {}

    /**
     * Copies all that was committed before the call, and returns the number of entries. Each partition is followed to its
     * end rather than to a set offset. So the copy ends between two transactions, and has the successor of every entry
     * that compaction removes meanwhile.
     */
    public static long write(Log log, OutputStream target) throws IOException {
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(target));
        AtomicLong count = new AtomicLong();
        List<Long> ends = log.endOffsets();
        try (LogScanner scanner = log.scanner()) {
            for (int partition = 0; partition < ends.size(); partition++) {
                scanner.scan(partition, 0, ends.get(partition), true, record -> {
                    if (isEntry(record)) {
                        write(record, out);
                        count.incrementAndGet();
                    }
                });
            }
        }
        out.writeBoolean(false);
        out.flush();
        return count.get();
    }

    /** Leaves out what every reader skips. */
    private static boolean isEntry(ConsumerRecord<byte[], byte[]> record) {
        try {
            return LogFormat.decode(record) != null;
        } catch (DataException e) {
            return false;
        }
    }

    private static void write(ConsumerRecord<byte[], byte[]> record, DataOutputStream out) throws IOException {
        out.writeBoolean(true);
        writeBytes(record.key(), out);
        writeBytes(record.value(), out);
        Header[] headers = record.headers().toArray();
        out.writeInt(headers.length);
        for (Header header : headers) {
            out.writeUTF(header.key());
            writeBytes(header.value(), out);
        }
    }

    private static void writeBytes(byte @Nullable [] bytes, DataOutputStream out) throws IOException {
        out.writeInt(bytes == null ? -1 : bytes.length);
        if (bytes != null) {
            out.write(bytes);
        }
    }

    /** Hands over the entries in the order in which they were written. */
    public static void read(InputStream source, Consumer<LogEntry> each) throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(source));
        while (in.readBoolean()) {
            ConsumerRecord<byte[], byte[]> record =
                    new ConsumerRecord<>("in the backup", 0, 0, readBytes(in), readBytes(in));
            for (int headers = in.readInt(); headers > 0; headers--) {
                record.headers().add(in.readUTF(), readBytes(in));
            }
            Optional.ofNullable(LogFormat.decode(record)).ifPresent(each);
        }
    }

    private static byte @Nullable [] readBytes(DataInputStream in) throws IOException {
        int length = in.readInt();
        return length < 0 ? null : in.readNBytes(length);
    }
}

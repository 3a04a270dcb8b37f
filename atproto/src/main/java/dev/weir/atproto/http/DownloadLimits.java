package dev.weir.atproto.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;

/**
 * What a download may cost. A large one may take long, but only while it keeps moving.
 *
 * @param maxBytes after decompression
 * @param patience how long it may be silent, and how far it may fall behind the slowest allowed rate
 */
public record DownloadLimits(long maxBytes, Duration patience) {
    private static final long SLOWEST_BYTES_PER_SECOND = 32 * 1024;
    private static final int BUFFER_BYTES = 32 * 1024;

    public static final DownloadLimits DEFAULT = new DownloadLimits(256L * 1024 * 1024, Duration.ofSeconds(15));

    /** A body went past {@link #maxBytes}. That is no fault of its host. */
    public static final class TooLargeException extends IOException {
        private TooLargeException(long maxBytes) {
            super("it is larger than the limit of " + maxBytes + " bytes, which --max-repo-size sets");
        }
    }

    public void checkSize(long bytes) throws TooLargeException {
        if (bytes > maxBytes) {
            throw new TooLargeException(maxBytes);
        }
    }

    void copy(InputStream body, OutputStream sink) throws IOException {
        long started = System.nanoTime();
        byte[] buffer = new byte[BUFFER_BYTES];
        long total = 0;
        for (int count = body.read(buffer); count >= 0; count = body.read(buffer)) {
            total += count;
            checkSize(total);
            Duration taken = Duration.ofNanos(System.nanoTime() - started);
            if (taken.compareTo(patience.plusSeconds(total / SLOWEST_BYTES_PER_SECOND)) > 0) {
                throw new IOException("timed out: it sent only " + total + " bytes in " + taken.toSeconds() + " s");
            }
            sink.write(buffer, 0, count);
        }
    }
}

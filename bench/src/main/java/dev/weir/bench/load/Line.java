package dev.weir.bench.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;

/** One connection, kept open. It shares two cores with what it measures, so it does no more than HTTP needs. */
final class Line implements AutoCloseable {
    private static final String LENGTH = "content-length: ";
    private static final int HEAD_BYTES = 1024;
    private static final int PATIENCE_MILLIS = 30_000;

    private final Socket socket;
    private final byte[] buffer = new byte[128 * 1024];

    Line(URI api) throws IOException {
        socket = new Socket(api.getHost(), api.getPort());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(PATIENCE_MILLIS);
    }

    /** Returns when the last byte of the answer has come. Throws unless that is a 200. */
    void send(byte[] request) throws IOException {
        socket.getOutputStream().write(request);
        int filled = 0;
        String head = "";
        while (!head.contains("\r\n\r\n")) {
            if (filled >= HEAD_BYTES) {
                throw new IOException("An answer's head is too long: " + head);
            }
            filled += read(filled);
            head = new String(buffer, 0, Math.min(filled, HEAD_BYTES), ISO_8859_1);
        }
        if (!head.startsWith("HTTP/1.1 200")) {
            throw new IOException(
                    new String(request, ISO_8859_1).lines().findFirst().orElse("") + " got "
                            + head.lines().findFirst().orElse("") + ": "
                            + head.substring(head.indexOf("\r\n\r\n")).strip());
        }
        int length = head.indexOf(LENGTH) + LENGTH.length();
        long left = head.indexOf("\r\n\r\n")
                + 4L
                + Long.parseLong(head.substring(length, head.indexOf('\r', length)))
                - filled;
        while (left > 0) {
            left -= read(0);
        }
    }

    private int read(int at) throws IOException {
        int count = socket.getInputStream().read(buffer, at, buffer.length - at);
        if (count < 0) {
            throw new EOFException("Weir closed a connection");
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

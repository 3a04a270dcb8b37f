package dev.weir.queryapi.http;

import dev.weir.atproto.data.Bytes;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A request's body, which a worker reads while it arrives. Nothing is taken from the socket before it is asked for. */
final class Upload extends InputStream {
    private record Piece(Bytes bytes, boolean isLast) {}

    private static final Piece BROKEN = new Piece(Bytes.wrap(new byte[0]), false);

    private final Runnable askForMore;
    private final Duration patience;
    private final BlockingQueue<Piece> arrived = new LinkedBlockingQueue<>();
    private InputStream current = InputStream.nullInputStream();
    private volatile boolean isWhole;

    /** Each run of {@code askForMore} must lead to one call of {@link #add} or {@link #breakOff}. */
    Upload(Runnable askForMore, Duration patience) {
        this.askForMore = askForMore;
        this.patience = patience;
    }

    void add(Bytes bytes, boolean isLast) {
        arrived.add(new Piece(bytes, isLast));
    }

    void breakOff() {
        arrived.add(BROKEN);
    }

    /** Whether its end has been read, so that the next thing on the connection is another request. */
    boolean isWhole() {
        return isWhole;
    }

    @Override
    public int read() throws IOException {
        byte[] single = new byte[1];
        return read(single, 0, 1) < 0 ? -1 : single[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        while (length > 0 && current.available() == 0 && !isWhole) {
            Piece piece = next();
            current = new ByteArrayInputStream(piece.bytes().toArray());
            isWhole = piece.isLast();
        }
        return length == 0 ? 0 : current.read(target, offset, length);
    }

    @SuppressWarnings("ReferenceEquality") // an empty piece equals the mark
    private Piece next() throws IOException {
        askForMore.run();
        try {
            Piece piece = arrived.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
            if (piece == null) {
                throw new SocketTimeoutException("the client sent nothing for " + patience.toSeconds() + " s");
            } else if (piece == BROKEN) {
                throw new EOFException("the body broke off");
            }
            return piece;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}

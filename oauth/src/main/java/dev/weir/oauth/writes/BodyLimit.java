package dev.weir.oauth.writes;

import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;

/**
 * How large a request's body may be, and how long it may take to arrive.
 *
 * @param what begins a sentence
 */
record BodyLimit(String what, long maxBytes, Duration maxTime) {
    /** Refuses by the headers alone, where they give the length. */
    void judge(Request request) {
        String length = request.headers().getOrDefault("content-length", "");
        if (length.matches("\\d{1,18}") && Long.parseLong(length) > maxBytes) {
            throw Refusals.tooLarge(what, maxBytes);
        }
    }

    /** An {@link IOException} is the sink's. What the client does wrong is an {@link HttpError}. */
    void copy(Request request, OutputStream sink) throws IOException {
        long started = System.nanoTime();
        InputStream body = request.content();
        byte[] piece = new byte[16 * 1024];
        long total = 0;
        for (int length = read(body, piece); length >= 0; length = read(body, piece)) {
            total += length;
            if (total > maxBytes) {
                throw Refusals.tooLarge(what, maxBytes);
            } else if (System.nanoTime() - started > maxTime.toNanos()) {
                throw new HttpError(408, "RequestTimeout", what + " must arrive within " + maxTime.toSeconds() + " s");
            }
            sink.write(piece, 0, length);
        }
    }

    private static int read(InputStream body, byte[] piece) {
        try {
            return body.read(piece);
        } catch (IOException e) {
            String message = "Nothing was written, because " + e.getMessage();
            throw e instanceof SocketTimeoutException
                    ? new HttpError(408, "RequestTimeout", message)
                    : HttpError.invalidRequest(message);
        }
    }
}

package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Says where a {@link Subscription} connects to, and takes what comes. It is called on one thread, and must not block. */
public interface Subscriber {
    /**
     * Where to connect.
     *
     * @param url with the scheme http, https, ws or wss
     * @param secret a credential in the URL or the headers, which is struck from all that is reported; empty for none
     */
    record Target(URI url, Map<String, String> headers, String secret) {
        public Target(URI url) {
            this(url, Map.of(), "");
        }

        String redact(String text) {
            return secret.isEmpty()
                    ? text
                    : text.replace(secret, "***").replace(URLEncoder.encode(secret, UTF_8), "***");
        }

        @Override
        public String toString() {
            return String.valueOf(url.getHost());
        }
    }

    /** Ends the connection as a failure, with this cause. No later message of that connection is delivered. */
    final class Fault extends RuntimeException {
        public Fault(String cause) {
            super(cause, null, false, false);
        }
    }

    /**
     * Why a connection failed. Another is tried after a wait.
     *
     * @param cause one line, with no credential
     * @param status of the HTTP answer that refused the WebSocket, or 0
     * @param isNew whether the cause differs from the last, and so is worth a line in the log
     */
    record Failure(String cause, int status, boolean isNew) {}

    /** Is asked before each connection, so that it can name the cursor and a fresh token. It may fail, but must end. */
    CompletableFuture<Target> target();

    /**
     * Takes a message, which is cut short if its {@code size} is above the limit.
     *
     * @throws Fault to end the connection
     */
    void receive(Bytes content, long size);

    /** While this is false, nothing more is read or dialled. Call {@link Subscription#resume} when it turns true. */
    default boolean hasRoom() {
        return true;
    }

    /** Whether the connection that has just ended brought anything new. If so, the next is dialled without a wait. */
    default boolean madeProgress() {
        return false;
    }

    default void opened(boolean afterFailure) {}

    /** A socket has closed, and its last message has been delivered. */
    default void closed() {}

    default void failed(Failure failure) {}

    /** After a failure, a connection has made progress or stayed open for a while. */
    default void recovered() {}
}

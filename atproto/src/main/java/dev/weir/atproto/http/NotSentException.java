package dev.weir.atproto.http;

import java.io.IOException;

/** A call failed before any of it was sent, so the host cannot have acted on it. */
public final class NotSentException extends IOException {
    private static final long serialVersionUID = 1;

    NotSentException(IOException cause) {
        super(cause.getMessage(), cause);
    }
}

package dev.weir.embedded.folder;

/** An embedded server cannot start. The message says why, and what to do about it. */
public final class EmbeddedException extends RuntimeException {
    public EmbeddedException(String message) {
        super(message);
    }

    public EmbeddedException(String message, Throwable cause) {
        super(message, cause);
    }
}

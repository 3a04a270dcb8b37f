package dev.weir.atproto.data;

import static java.util.Objects.requireNonNull;

/** Bytes or JSON that break the data model or one of the formats built on it. */
public final class DataException extends RuntimeException {
    public DataException(String message) {
        super(message);
    }

    public DataException(String message, Throwable cause) {
        super(message, cause);
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}

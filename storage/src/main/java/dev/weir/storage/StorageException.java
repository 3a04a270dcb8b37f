package dev.weir.storage;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;

/** Kafka or PostgreSQL did not do what was asked. The message says what was being done, or what to do. */
public class StorageException extends RuntimeException {
    public StorageException(String message) {
        super(message);
    }

    public StorageException(String message, Throwable cause) {
        super(message, cause);
    }

    /** PostgreSQL's code for the failure; empty if it gave none. */
    public String sqlState() {
        return getCause() instanceof SQLException cause ? requireNonNullElse(cause.getSQLState(), "") : "";
    }

    /** Whether PostgreSQL has broken off a statement, as it does at the time limit. */
    public boolean isCancellation() {
        return sqlState().equals("57014");
    }

    /** Whether PostgreSQL has turned down the request itself, so that asking again cannot help. */
    public boolean isRefusal() {
        return sqlState().matches("(0A|22|28|2B|3F|42|54)...");
    }
}

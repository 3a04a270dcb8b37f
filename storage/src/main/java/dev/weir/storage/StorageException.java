package dev.weir.storage;

/** Kafka or PostgreSQL did not do what was asked. The message says what was being done, or what to do. */
public class StorageException extends RuntimeException {
    public StorageException(String message) {
        super(message);
    }

    public StorageException(String message, Throwable cause) {
        super(message, cause);
    }
}

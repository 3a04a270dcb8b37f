package dev.weir.storage.log;

import dev.weir.storage.StorageException;

/** What a reader has built can no longer be brought up to date from the log. See {@link ReaderOffsets#isStale}. */
public final class StaleReaderException extends StorageException {
    StaleReaderException(String message) {
        super(message);
    }
}

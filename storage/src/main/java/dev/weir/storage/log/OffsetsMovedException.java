package dev.weir.storage.log;

import dev.weir.storage.StorageException;

/** Another reader of the same name has applied what a batch holds, as happens while a partition changes hands. */
public final class OffsetsMovedException extends StorageException {
    OffsetsMovedException(String message) {
        super(message);
    }
}

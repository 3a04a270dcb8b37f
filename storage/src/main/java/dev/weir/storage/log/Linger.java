package dev.weir.storage.log;

import dev.weir.storage.entries.LogEntry;
import java.util.List;

/** How long a reader gathers entries before it returns them. Larger batches cost less, and are seen later. */
@FunctionalInterface
public interface Linger {
    Linger NONE = arrived -> 0;

    /** How long entries that have just come may be kept waiting. A pause in the log of half that time ends the wait. */
    long millisFor(List<LogEntry> arrived);

    /** Whether somebody is waiting, so that a batch which has reached the log's end goes at once. */
    default boolean isAwaited() {
        return false;
    }
}

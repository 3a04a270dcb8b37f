package dev.weir.storage.catalog;

import java.util.Locale;

/**
 * One build of an app's tables.
 *
 * @param schema where its tables are
 * @param revision rises when the app's files change in a way that leaves the tables as they are
 */
public record Generation(
        int id, String app, String schema, State state, String fingerprint, int revision, String namespace) {
    /** An app has at most one live and one building generation. */
    public enum State {
        /** Being filled from the log, and not yet served. */
        BUILDING,
        LIVE,
        /** Replaced, and kept for a moment for the requests that are still reading it. */
        RETIRED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The name under which its indexer stores its offsets. */
    public String reader() {
        return "generation-" + id;
    }
}

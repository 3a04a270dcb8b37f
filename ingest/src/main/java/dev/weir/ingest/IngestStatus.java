package dev.weir.ingest;

import org.jspecify.annotations.Nullable;

/**
 * What ingest is doing at this moment.
 *
 * @param unfinished frames and look-ups whose outcome is not yet in the log
 * @param relayProblem the last thing that went wrong with the relay, until a connection makes progress again
 */
public record IngestStatus(
        Phase phase,
        boolean connected,
        int unfinished,
        @Nullable String relayProblem) {
    /** How far it has got since it last started. */
    public enum Phase {
        STARTING,
        /** Another process is the ingest of this log. */
        STANDBY,
        RUNNING,
        /** No process is the ingest of this log. Only one without the role can find that. */
        ABSENT
    }
}

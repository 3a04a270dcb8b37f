package dev.weir.ingest.pipeline;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.Envelope;

/**
 * A frame of a tracked account, on its way to that account's lane.
 *
 * @param size as it was sent
 * @param namesWanted whether it names a collection that makes Weir follow an account
 * @param receivedAt by {@link System#nanoTime}
 */
record Arrival(
        Envelope envelope, Bytes frame, long size, boolean namesWanted, long receivedAt, Progress.Ticket ticket) {}

package dev.weir.ingest.firehose;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.Envelope;
import java.util.OptionalLong;

/** Where the firehose delivers. It is called on the socket's thread, and must never block. */
public interface FrameSink {
    /**
     * Takes a frame.
     *
     * @param size the size that it was sent with. Of one that is too large, {@code frame} is only the start
     */
    void accept(Envelope envelope, Bytes frame, long size);

    /** The cursor for the next connection; empty for live. */
    OptionalLong lastReceived();

    /** While this is false, the socket is not read. */
    boolean hasRoom();
}

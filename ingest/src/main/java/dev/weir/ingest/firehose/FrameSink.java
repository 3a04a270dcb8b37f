package dev.weir.ingest.firehose;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.sync.Envelope;
import java.util.OptionalLong;

/** Where the firehose delivers. It is called on the socket's thread, and must never block. */
public interface FrameSink {
    /** What to tell the operator when the relay is behind the cursor. */
    String WAY_OUT = "If the relay has restarted its numbering, run weir reset-cursor";
    /**
     * Takes a frame.
     *
     * @param size the size that it was sent with. Of one that is too large, {@code frame} is only the start
     */
    void accept(Envelope envelope, Bytes frame, long size);

    /** A connection has opened. {@code afterFailure} says that there was a time with none. */
    void connected(boolean afterFailure);

    /** The cursor for the next connection; empty for live. */
    OptionalLong lastReceived();

    /** While this is false, the socket is not read. */
    boolean hasRoom();
}

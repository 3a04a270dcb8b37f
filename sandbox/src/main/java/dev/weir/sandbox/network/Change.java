package dev.weir.sandbox.network;

import dev.weir.atproto.data.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of the network, which happens whole or not at all.
 *
 * @param account as it is afterwards; null if no account changes
 * @param message what the firehose says about it; null if nothing
 */
public record Change(
        @Nullable Account account,
        List<Write> writes,
        @Nullable Message message) {
    /** A frame with its number, as it is sent. */
    public record Message(long seq, Bytes bytes) {}
}

package dev.weir.atproto.repo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import org.jspecify.annotations.Nullable;

/** Gives blocks by their CID. Whoever implements this has checked that each block hashes to its CID. */
@FunctionalInterface
public interface BlockSource {
    @Nullable
    Bytes find(Cid cid);
}

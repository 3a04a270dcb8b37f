package dev.weir.queryapi.stubs;

import dev.weir.atproto.syntax.Did;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Finds out what a viewer may read. */
@FunctionalInterface
public interface Readers {
    /** Where no service is configured. */
    Readers NONE = viewer -> CompletableFuture.completedFuture(Reader.NOBODY);

    /** The stage never fails, and ends within about a second: at once for a caller who is not signed in. */
    CompletableFuture<Reader> of(@Nullable Did viewer);
}

package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import org.jspecify.annotations.Nullable;

/** How an account is shown. */
public record Author(Did did, Handle handle, @Nullable String displayName) {}

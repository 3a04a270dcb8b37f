package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.tables.Profile;

/** How an account is shown. */
public record Author(Did did, Handle handle, Profile profile) {}

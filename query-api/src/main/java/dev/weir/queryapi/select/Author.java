package dev.weir.queryapi.select;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.tables.Profile;
import java.util.List;

/**
 * How an account is shown.
 *
 * @param labels those that the request wants
 */
public record Author(Did did, Handle handle, Profile profile, List<MapValue> labels) {}

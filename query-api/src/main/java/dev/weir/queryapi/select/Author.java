package dev.weir.queryapi.select;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.lexicons.tables.Profile;
import dev.weir.queryapi.reuse.Shelf;
import java.util.List;

/**
 * How an account is shown.
 *
 * @param labels those that the request wants
 */
public record Author(Did did, Handle handle, Profile profile, List<MapValue> labels) implements Shelf.Keepable {
    private static final int USUAL_BYTES = 1200;

    @Override
    public String id() {
        return did.value();
    }

    /** Another account may take its handle, or leave one to it. */
    @Override
    public List<String> names() {
        return List.of(did.value(), handle.value());
    }

    @Override
    public int heapBytes() {
        return USUAL_BYTES * (1 + labels.size()) + profile.heapBytes();
    }
}

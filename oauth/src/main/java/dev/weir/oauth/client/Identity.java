package dev.weir.oauth.client;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.net.URI;

/**
 * An account, as it was last looked up.
 *
 * @param handle {@link Handle#INVALID} unless it leads back to the DID
 */
public record Identity(Did did, Handle handle, URI pds) {
    /** What to call it in front of a person. */
    public String name() {
        return handle.equals(Handle.INVALID) ? did.value() : handle.value();
    }
}

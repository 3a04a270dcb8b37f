package dev.weir.queryapi.service;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.keys.Keyring;
import java.net.URI;

/**
 * How the world knows this service.
 *
 * @param url with no slash at its end
 */
public record Service(URI url, Did did) {
    /** The id of its entry in its DID document. */
    public static final String ID = "appview";

    /** The value of {@code atproto-proxy} that leads here, and the audience of {@code rpc:} scopes. */
    public String audience() {
        return did + "#" + ID;
    }

    /** The key with which it signs its own calls. */
    public static PrivateKey signingKey(Keyring keys) {
        return new PrivateKey(Curve.SECP256K1, keys.current().derive("service key"));
    }
}

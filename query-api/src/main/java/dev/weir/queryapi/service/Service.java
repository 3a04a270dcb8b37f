package dev.weir.queryapi.service;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.keys.Keyring;
import java.net.URI;
import java.util.List;
import java.util.Locale;

/**
 * How the world knows this service.
 *
 * @param url with no slash at its end
 */
public record Service(URI url, Did did) {
    /** The id of its entry in its DID document. */
    public static final String ID = "appview";

    private static final List<String> LOOPBACK = List.of("127.0.0.1", "localhost", "[::1]");

    /** The value of {@code atproto-proxy} that leads here, and the audience of {@code rpc:} scopes. */
    public String audience() {
        return did + "#" + ID;
    }

    /** Whether it is at plain http on this machine, as in development. */
    public boolean isOnLoopback() {
        return url.getScheme().equals("http") && LOOPBACK.contains(url.getHost().toLowerCase(Locale.ROOT));
    }

    /** Whether this is its own origin. On loopback, each name of the machine makes one. */
    public boolean isOrigin(String origin) {
        String own = Origins.of(url);
        String host = url.getHost().toLowerCase(Locale.ROOT);
        return origin.equals(own)
                || (isOnLoopback() && LOOPBACK.stream().anyMatch(name -> origin.equals(own.replace(host, name))));
    }

    /** The key with which it signs its own calls. */
    public static PrivateKey signingKey(Keyring keys) {
        return new PrivateKey(Curve.SECP256K1, keys.current().derive("service key"));
    }
}

package dev.weir.sandbox.world;

import dev.weir.atproto.syntax.Did;
import java.net.URI;

/**
 * The Weir that reads the network.
 *
 * @param serviceId that of its entry in its DID document
 * @param publicUrl where it says that it is, which need not be on this machine
 * @param localUrl where it listens
 */
public record AppView(Did did, String serviceId, URI publicUrl, URI localUrl) {
    /** The value of {@code atproto-proxy} that leads to it. */
    public String audience() {
        return did + "#" + serviceId;
    }
}

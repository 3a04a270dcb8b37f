package dev.weir.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.bench.library.Viewers;
import org.jspecify.annotations.Nullable;

/**
 * One request for a query.
 *
 * @param viewer null for a stranger
 */
public record Call(Nsid method, String parameters, @Nullable Did viewer) {
    public String path() {
        return "/xrpc/" + method + "?" + parameters;
    }

    /** With a new token, if it has a viewer. */
    byte[] toRequest(String host, String service) {
        String token = viewer == null ? "" : "Authorization: Bearer " + Viewers.token(viewer, service, method) + "\r\n";
        return ("GET " + path() + " HTTP/1.1\r\nHost: " + host + "\r\n" + token + "\r\n").getBytes(US_ASCII);
    }
}

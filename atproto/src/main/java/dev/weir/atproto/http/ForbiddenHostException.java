package dev.weir.atproto.http;

import java.net.UnknownHostException;

/** The outbound policy does not allow a call. Nothing was sent, and trying again will not help. */
public final class ForbiddenHostException extends UnknownHostException {
    ForbiddenHostException(String what, OutboundPolicy policy) {
        super("--outbound " + policy + " does not allow " + what);
    }
}

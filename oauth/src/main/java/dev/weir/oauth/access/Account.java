package dev.weir.oauth.access;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.syntax.Did;
import java.io.IOException;
import java.net.URI;

/** A signed-in account, with what it has granted to one browser's session. */
public interface Account {
    Did did();

    /** As the account's server gave it: separated by spaces, and with each {@code include:} expanded. */
    String scope();

    URI pds();

    /**
     * Calls a URL under {@link #pds} as the account, on the caller's thread. Nonces and refreshes are dealt with, so the
     * call may be sent up to four times, though only after refusals that leave nothing done. Any other answer is returned.
     *
     * @throws HttpError 401 {@code SessionExpired} if the grant is dead, and 502 or 503 if it cannot be refreshed just
     *     now. The PDS has then done nothing.
     * @throws IOException if the call itself fails. The PDS may have acted, unless it is a {@link NotSentException}.
     */
    HttpReply call(HttpCall call, GuardedHttpClient.Limits limits) throws IOException;
}

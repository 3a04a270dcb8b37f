package dev.weir.queryapi.viewers;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.queryapi.http.Request;
import java.time.Duration;
import java.util.Optional;

/** Gets the tokens with which a signed-in browser's account calls other services. */
@FunctionalInterface
public interface ViewerTokens {
    /**
     * Empty if nobody is signed in, if the session's grant does not allow the call, or if the PDS gives no token in time.
     *
     * @param audience as {@code DID#SERVICE}
     */
    Optional<String> find(Request request, String audience, Nsid method, Duration patience);
}

package dev.weir.oauth.access;

import dev.weir.queryapi.http.Request;

/** Finds the account for which a request may act. */
@FunctionalInterface
public interface Accounts {
    /**
     * It reads the database, and calls no other host.
     *
     * @throws HttpError 403 {@code ForbiddenOrigin} if another site has sent the request, 401 {@code
     *     AuthenticationRequired} without a cookie, and 401 {@code SessionExpired} if its session has ended
     */
    Account require(Request request);
}

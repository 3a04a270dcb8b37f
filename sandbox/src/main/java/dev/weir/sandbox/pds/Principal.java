package dev.weir.sandbox.pds;

import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.network.Account;
import org.jspecify.annotations.Nullable;

/**
 * The account in whose name a call is made.
 *
 * @param scopes null for a session by password, which may do everything
 */
record Principal(Account account, @Nullable ScopeSet scopes) {
    Did did() {
        return account.did();
    }

    boolean may(Scope scope) {
        return scopes == null || scopes.allows(scope);
    }

    void require(Scope scope) {
        if (!may(scope)) {
            throw new HttpError(403, "ScopeMissingError", "Missing required scope \"" + scope + '"');
        }
    }
}

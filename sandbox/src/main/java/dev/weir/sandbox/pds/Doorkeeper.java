package dev.weir.sandbox.pds;

import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.oauth.Grant;
import dev.weir.sandbox.oauth.Grants;
import dev.weir.sandbox.proofs.DpopProofs;
import dev.weir.sandbox.proofs.OAuthError;
import org.jspecify.annotations.Nullable;

/** Finds out who calls, from an OAuth token with its proof or from the token of a session by password. */
public record Doorkeeper(Network network, DpopProofs proofs, Grants grants, PasswordTokens passwords) {
    Principal identify(Request request) {
        String[] header = authorization(request);
        if (header[0].equalsIgnoreCase("Bearer")) {
            return principal(passwords.ownerOfAccess(header[1]), null);
        }
        try {
            Grant grant = grants.ofAccess(header[1], proofs.check(request, header[1]));
            return principal(grant.did(), ScopeSet.parse(grant.scope()));
        } catch (OAuthError e) {
            throw e.toXrpc();
        }
    }

    Principal principal(Did did, @Nullable ScopeSet scopes) {
        return new Principal(
                network.find(did)
                        .orElseThrow(() -> new HttpError(403, "AccountNotFound", "There is no account " + did)),
                scopes);
    }

    static String tokenIn(Request request) {
        return authorization(request)[1];
    }

    /** The scheme and the token. */
    private static String[] authorization(Request request) {
        String header = request.headers().getOrDefault("authorization", "");
        if (header.isEmpty()) {
            throw new HttpError(401, "AuthMissing", "This method needs an Authorization header");
        } else if (!header.matches("(?i)(Bearer|DPoP) \\S+")) {
            throw new HttpError(400, "InvalidToken", "The Authorization header must be Bearer or DPoP, and a token");
        }
        return header.split(" ", 2);
    }
}

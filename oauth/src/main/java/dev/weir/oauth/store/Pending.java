package dev.weir.oauth.store;

import dev.weir.atproto.syntax.Did;
import dev.weir.oauth.client.Party;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sign-in whose browser is away at the authorization server.
 *
 * @param apps those whose scopes have been asked for
 * @param expected null if the sign-in began with a server
 * @param binding the hash of the browser's cookie
 * @param origin where that cookie was set
 */
public record Pending(
        Wish wish,
        List<String> apps,
        Party party,
        @Nullable Did expected,
        String verifier,
        String redirectUri,
        String binding,
        String origin) {
    @Override
    public String toString() {
        return "a sign-in at " + party.server().issuer();
    }
}

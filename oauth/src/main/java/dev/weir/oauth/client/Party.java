package dev.weir.oauth.client;

import org.jspecify.annotations.Nullable;

/**
 * Who Weir is to one authorization server for the life of one grant. None of it may change after the sign-in has begun.
 *
 * @param keyId that of one of the {@link ClientKeys}; null for a public client
 * @param dpopKey a private JWK
 */
public record Party(
        AuthServer server, String clientId, @Nullable String keyId, String dpopKey) {
    /** With a DPoP key that no other grant has. */
    public static Party begin(AuthServer server, String clientId, @Nullable String keyId) {
        return new Party(server, clientId, keyId, Es256.generate());
    }

    @Override
    public String toString() {
        return clientId + " at " + server.issuer();
    }
}

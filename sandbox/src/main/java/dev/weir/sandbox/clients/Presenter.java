package dev.weir.sandbox.clients;

import org.jspecify.annotations.Nullable;

/**
 * A client as it has proved itself in one request.
 *
 * @param clientKey the id and the thumbprint of the key of its assertion; null for a public client
 * @param dpopKey the thumbprint of the key of its DPoP proof; null if there was none
 */
public record Presenter(
        Client client, @Nullable String clientKey, @Nullable String dpopKey) {}

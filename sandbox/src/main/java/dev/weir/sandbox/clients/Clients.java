package dev.weir.sandbox.clients;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.jwk.JWKSet;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.sandbox.world.Neighbours;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.util.Set;

/**
 * Finds clients by their ids. Nothing is cached, so a builder's edit counts at once.
 *
 * @param trusted the ids that the operator has listed
 * @param maySkipConsent whether those may leave out the consent page after a sign-up
 */
public record Clients(Neighbours neighbours, Set<String> trusted, boolean maySkipConsent) {
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(64 * 1024, Duration.ofSeconds(5));

    public Client find(String id) {
        Metadata metadata =
                Client.isDevelopment(id) ? Metadata.ofDevelopmentClient(id) : new Metadata(id, fetch(documentOf(id)));
        metadata.check();
        return new Client(
                id,
                metadata.redirects(),
                metadata.scopes(),
                metadata.grantTypes().contains("refresh_token"),
                metadata.isConfidential() ? keysOf(metadata) : null,
                trusted.contains(id) ? metadata.trust(maySkipConsent) : null);
    }

    private static URI documentOf(String id) {
        URI url = Metadata.parse("id", id);
        String path = requireNonNullElse(url.getRawPath(), "");
        if (path.isEmpty() || path.endsWith("/") || url.getRawFragment() != null || url.getRawUserInfo() != null) {
            throw Metadata.invalid(
                    "A client_id is the URL of a metadata document, or http://localhost with no port and no path. "
                            + Quoting.quote(id) + " is neither");
        }
        return url;
    }

    private JWKSet keysOf(Metadata metadata) {
        try {
            JWKSet keys = JWKSet.parse(metadata.url("jwks_uri")
                    .map(this::fetch)
                    .orElse(metadata.json().path("jwks"))
                    .toString());
            if (keys.isEmpty() || keys.containsNonPublicKeys()) {
                throw Metadata.invalid("The client must publish at least one key, and only public ones");
            }
            return keys;
        } catch (ParseException e) {
            throw Metadata.invalid("The client's keys are not a JWK set");
        }
    }

    private JsonNode fetch(URI url) {
        String named = Quoting.quote(url.toString());
        HttpReply reply;
        try {
            reply = neighbours.send(HttpCall.get(url), LIMITS);
        } catch (IOException e) {
            throw Metadata.invalid("Cannot fetch " + named + ": " + Supervisor.describe(e));
        }
        JsonNode json = reply.json();
        if (reply.status() != 200) {
            throw Metadata.invalid(named + " must answer 200, and answered " + reply.status());
        } else if (!MediaTypes.essence(reply.header("Content-Type").orElse("")).equals("application/json")
                || !json.isObject()) {
            throw Metadata.invalid(named + " must answer with a JSON object, as application/json");
        }
        return json;
    }
}

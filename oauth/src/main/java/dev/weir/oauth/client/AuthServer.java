package dev.weir.oauth.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Quoting;
import java.net.URI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An authorization server, with its endpoints. */
public record AuthServer(
        URI issuer,
        URI pushedRequests,
        URI authorization,
        URI token,
        @Nullable URI revocation) {
    /** Reads the metadata that the issuer has served. */
    static AuthServer parse(URI issuer, JsonNode metadata) throws OAuthException {
        String claimed = metadata.path("issuer").asText();
        if (!claimed.equals(issuer.toString())) {
            throw new OAuthException(
                    OAuthException.Kind.UNTRUSTED,
                    issuer.getAuthority() + " claims to be another server, " + Quoting.quote(claimed) + ".");
        }
        return new AuthServer(
                issuer,
                endpoint(issuer, metadata, "pushed_authorization_request_endpoint"),
                endpoint(issuer, metadata, "authorization_endpoint"),
                endpoint(issuer, metadata, "token_endpoint"),
                metadata.hasNonNull("revocation_endpoint") ? endpoint(issuer, metadata, "revocation_endpoint") : null);
    }

    private static URI endpoint(URI issuer, JsonNode metadata, String name) throws OAuthException {
        return webUrl(metadata.path(name).asText())
                .filter(url ->
                        url.getScheme().equals("https") || url.getScheme().equals(issuer.getScheme()))
                .orElseThrow(() -> OAuthException.unavailable(issuer, "names no usable " + name));
    }

    /** Empty unless it is an http or https URL with a host, and with neither a user nor a fragment. */
    static Optional<URI> webUrl(String text) {
        return Urls.tryParse(text)
                .map(URI::toASCIIString)
                .flatMap(Urls::tryParseWeb)
                .filter(url -> url.getRawFragment() == null);
    }
}

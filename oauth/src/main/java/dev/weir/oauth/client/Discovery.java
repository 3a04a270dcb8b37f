package dev.weir.oauth.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.DidResolver;
import dev.weir.atproto.identity.HandleResolver;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.service.Origins;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the authorization server of an account or a PDS. Nothing is cached, so an account that has moved is followed. */
public final class Discovery {
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(64 * 1024, Duration.ofSeconds(8));
    private static final Pattern LOCAL = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?/?");

    /**
     * Where to sign in.
     *
     * @param identity null if only a server was named
     * @param hint the handle or the DID that was named, for the server's form
     */
    public record Target(
            AuthServer server,
            @Nullable Identity identity,
            @Nullable AtIdentifier hint) {}

    /** An account, and the only server that may speak for it. */
    record Home(Identity identity, AuthServer server) {}

    private final Sender http;
    private final DidResolver dids;
    private final HandleResolver handles;

    public Discovery(Sender http, DidResolver dids, HandleResolver handles) {
        this.http = http;
        this.dids = dids;
        this.handles = handles;
    }

    /** Reads a handle, a DID or a server's address, as a person types or pastes it. */
    public Target find(String typed) throws OAuthException {
        // Apps put invisible marks of direction around a handle, and those are copied with it.
        String text =
                typed.replaceAll("\\p{Cf}", "").replace('\u00a0', ' ').strip().replaceFirst("^(at://)?@?", "");
        if (Did.isValid(text)) {
            Did did = new Did(text);
            Home home = homeOf(did);
            return new Target(home.server(), home.identity(), did);
        }
        return Handle.isValid(text) ? ofHandleOrHost(new Handle(text)) : ofServer(text);
    }

    private Target ofHandleOrHost(Handle handle) throws OAuthException {
        Did did;
        try {
            did = found(handles.resolve(handle).join(), "The handle " + handle);
        } catch (OAuthException noHandle) {
            try {
                return ofServer(handle.value());
            } catch (OAuthException noServer) {
                throw noHandle;
            }
        }
        DidDocument document = found(dids.resolve(did).join(), "The account of " + handle);
        if (!handle.equals(document.claimedHandle())) {
            throw new OAuthException(
                    OAuthException.Kind.UNKNOWN,
                    "The handle " + handle
                            + " points to an account that does not claim it. If that is yours, enter its DID, " + did
                            + ".");
        }
        Home home = homeOf(document, handle);
        return new Target(home.server(), home.identity(), handle);
    }

    /** The server may be a PDS, or one that only signs in for several of those. */
    private Target ofServer(String text) throws OAuthException {
        String scheme = text.contains("://") ? "" : LOCAL.matcher(text).matches() ? "http://" : "https://";
        URI origin = AuthServer.webUrl(scheme + text)
                .filter(url -> scheme.isEmpty() || LOCAL.matcher(text).matches() || Handle.isValid(url.getHost()))
                .map(url -> URI.create(Origins.of(url)))
                .orElseThrow(() -> new OAuthException(
                        OAuthException.Kind.UNKNOWN,
                        Quoting.quote(text)
                                + " is no handle, DID or server address. A handle looks like ana.example.com."));
        HttpReply resource = fetch(origin, "oauth-protected-resource");
        return new Target(serverAt(resource.status() == 404 ? origin : issuerOf(origin, resource)), null, null);
    }

    Home homeOf(Did did) throws OAuthException {
        Lookup<DidDocument> lookup = dids.resolve(did).join();
        if (lookup.equals(DidResolver.TOMBSTONED)) {
            throw new OAuthException(OAuthException.Kind.UNTRUSTED, "The account " + did + " has been ended.");
        }
        DidDocument document = found(lookup, "The account " + did);
        return homeOf(
                document,
                handles.verify(document).join() instanceof Lookup.Found<Handle> found ? found.value() : Handle.INVALID);
    }

    private Home homeOf(DidDocument document, Handle handle) throws OAuthException {
        URI pds = document.pds();
        if (pds == null) {
            throw new OAuthException(OAuthException.Kind.UNKNOWN, "The account " + document.did() + " names no PDS.");
        }
        URI origin = URI.create(Origins.of(pds));
        return new Home(
                new Identity(document.did(), handle, pds),
                serverAt(issuerOf(origin, fetch(origin, "oauth-protected-resource"))));
    }

    private static URI issuerOf(URI pds, HttpReply reply) throws OAuthException {
        JsonNode metadata = metadataIn(pds, reply);
        if (!bareOrigin(metadata.path("resource").asText(pds.toString())).equals(Optional.of(pds))) {
            throw OAuthException.unavailable(pds, "describes another server than itself");
        }
        JsonNode issuers = metadata.path("authorization_servers");
        return bareOrigin(issuers.path(0).asText())
                .filter(issuer -> issuers.size() == 1)
                .orElseThrow(() -> OAuthException.unavailable(pds, "does not name exactly one authorization server"));
    }

    private static Optional<URI> bareOrigin(String text) {
        return AuthServer.webUrl(text)
                .filter(url -> url.getRawPath().matches("/?") && url.getRawQuery() == null)
                .map(url -> URI.create(Origins.of(url)));
    }

    private AuthServer serverAt(URI issuer) throws OAuthException {
        return AuthServer.parse(issuer, metadataIn(issuer, fetch(issuer, "oauth-authorization-server")));
    }

    private HttpReply fetch(URI origin, String name) throws OAuthException {
        try {
            return http.send(HttpCall.get(Urls.join(origin, "/.well-known/" + name)), LIMITS);
        } catch (IOException e) {
            throw OAuthException.unreachable(origin, e);
        }
    }

    private static JsonNode metadataIn(URI origin, HttpReply reply) throws OAuthException {
        JsonNode json = reply.json();
        if (reply.status() != 200 || !json.isObject()) {
            throw OAuthException.unavailable(origin, "gave no OAuth metadata, and the status " + reply.status());
        }
        return json;
    }

    private static <T> T found(Lookup<T> lookup, String subject) throws OAuthException {
        if (lookup instanceof Lookup.Absent<T> absent) {
            throw new OAuthException(OAuthException.Kind.UNKNOWN, subject + " was not found: " + absent.reason() + ".");
        } else if (lookup instanceof Lookup.Failed<T> failed) {
            throw new OAuthException(
                    OAuthException.Kind.UNAVAILABLE, subject + " could not be looked up: " + failed.reason() + ".");
        }
        return ((Lookup.Found<T>) lookup).value();
    }
}

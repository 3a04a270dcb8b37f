package dev.weir.oauth.client;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.tokens.Randoms;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls that begin, renew, use and end a grant. It stores nothing, and each call blocks. */
public final class OAuthClient {
    private static final Logger LOG = LoggerFactory.getLogger(OAuthClient.class);
    private static final int MAX_ANSWER_BYTES = 64 * 1024;
    private static final Duration USUAL_TIME = Duration.ofSeconds(10);

    /** Long, because a grant is lost if the server renews it and its answer is not waited for. */
    private static final Duration REFRESH_TIME = Duration.ofSeconds(30);

    private static final Duration REVOKE_TIME = Duration.ofSeconds(3);

    private final Discovery discovery;
    private final ClientKeys keys;

    // One host may be both, with a nonce for each.
    private final Dpop authServers;
    private final Dpop pdses;

    public OAuthClient(Sender toAuthServers, Sender toPdses, Discovery discovery, ClientKeys keys) {
        this.discovery = discovery;
        this.keys = keys;
        authServers = new Dpop(toAuthServers);
        pdses = new Dpop(toPdses);
    }

    /** Pushes an authorization request, and returns where to send the browser. */
    public URI authorize(Party party, String verifier, Map<String, String> request) throws OAuthException {
        Map<String, String> form = new HashMap<>(request);
        form.put("response_type", "code");
        form.put("code_challenge", Randoms.hash(verifier));
        form.put("code_challenge_method", "S256");
        AuthServer server = party.server();
        String requestUri = withNonce(server, post(party, server.pushedRequests(), form, USUAL_TIME))
                .path("request_uri")
                .asText("");
        if (requestUri.isEmpty()) {
            throw OAuthException.unavailable(server.issuer(), "gave no request_uri");
        }
        return Urls.withParameter(
                Urls.withParameter(server.authorization(), "client_id", party.clientId()), "request_uri", requestUri);
    }

    /**
     * Trades a code for a grant, which is revoked again unless the server may speak for the account that it names.
     *
     * @param expected null if the sign-in began with a server, and any of its accounts will do
     */
    public Grant redeem(Party party, String code, String verifier, String redirectUri, @Nullable Did expected)
            throws OAuthException {
        Map<String, String> form = Map.of(
                "grant_type",
                "authorization_code",
                "code",
                code,
                "code_verifier",
                verifier,
                "redirect_uri",
                redirectUri);
        AuthServer server = party.server();
        Tokens tokens =
                Tokens.parse(server.issuer(), withNonce(server, post(party, server.token(), form, USUAL_TIME)), null);
        try {
            Did did = subjectOf(server, tokens, expected);
            return new Grant(vouchedFor(did, server).identity(), party, tokens);
        } catch (OAuthException e) {
            revoke(party, tokens);
            throw e;
        }
    }

    /** The same grant, if its server still speaks for the account, with that account's handle and PDS as they are now. */
    public Grant confirm(Grant grant) throws OAuthException {
        Party party = grant.party();
        Discovery.Home home = vouchedFor(grant.identity().did(), party.server());
        return new Grant(
                home.identity(),
                new Party(home.server(), party.clientId(), party.keyId(), party.dpopKey()),
                grant.tokens());
    }

    /** Uses up the refresh token. A server ends the grant if it sees one twice, so the caller must hold a lock. */
    public Grant refresh(Grant grant) throws OAuthException {
        AuthServer server = grant.party().server();
        String refreshToken = grant.tokens().refresh();
        if (refreshToken == null) {
            throw OAuthException.refusal(server.issuer(), "invalid_grant", "it gave no refresh token");
        }
        Map<String, String> form = Map.of("grant_type", "refresh_token", "refresh_token", refreshToken);
        Tokens tokens = Tokens.parse(
                server.issuer(),
                post(grant.party(), server.token(), form, REFRESH_TIME).json(),
                refreshToken);
        subjectOf(server, tokens, grant.identity().did());
        return new Grant(grant.identity(), grant.party(), tokens);
    }

    /** A failure is only logged: once Weir has forgotten the DPoP key, nobody can use the tokens. */
    public void revoke(Party party, Tokens tokens) {
        URI endpoint = party.server().revocation();
        try {
            if (endpoint != null) {
                post(
                        party,
                        endpoint,
                        Map.of("token", requireNonNullElse(tokens.refresh(), tokens.access())),
                        REVOKE_TIME);
            }
        } catch (OAuthException e) {
            LOG.debug("A grant was forgotten without being revoked: {}", e.getMessage());
        }
    }

    /** Calls the account's PDS. */
    public HttpReply call(Grant grant, HttpCall call, GuardedHttpClient.Limits limits) throws IOException {
        return pdses.send(() -> call, grant.party().dpopKey(), grant.tokens().access(), limits);
    }

    /** Whether a PDS has answered that the access token is no longer good. */
    public static boolean refusesToken(HttpReply reply) {
        return Stream.of("invalid_token", "InvalidToken", "ExpiredToken").anyMatch(code -> Dpop.isError(reply, code));
    }

    private static Did subjectOf(AuthServer server, Tokens tokens, @Nullable Did expected) throws OAuthException {
        if (!Did.isValid(tokens.subject())
                || (expected != null && !tokens.subject().equals(expected.value()))) {
            throw untrusted(
                    server,
                    "signed in " + Quoting.quote(tokens.subject()) + ", and not "
                            + requireNonNullElse(expected, "an account"));
        } else if (!ScopeSet.parse(tokens.scope()).allows(Scope.Fixed.ATPROTO)) {
            throw untrusted(server, "did not grant the scope atproto, without which it has not said who you are");
        }
        return new Did(tokens.subject());
    }

    private Discovery.Home vouchedFor(Did did, AuthServer server) throws OAuthException {
        Discovery.Home home = discovery.homeOf(did);
        if (!home.server().issuer().equals(server.issuer())) {
            throw untrusted(
                    server,
                    "does not speak for " + did + ", whose server is "
                            + home.server().issuer().getAuthority());
        }
        return home;
    }

    private static OAuthException untrusted(AuthServer server, String problem) {
        return new OAuthException(OAuthException.Kind.UNTRUSTED, server.issuer().getAuthority() + " " + problem + ".");
    }

    /** Only a sign-in insists on this. To drop the answer to a refresh or a write would lose what has been done. */
    private static JsonNode withNonce(AuthServer server, HttpReply reply) throws OAuthException {
        if (reply.header(Dpop.NONCE_HEADER).isEmpty()) {
            throw OAuthException.unavailable(server.issuer(), "answered without the header " + Dpop.NONCE_HEADER);
        }
        return reply.json();
    }

    private HttpReply post(Party party, URI endpoint, Map<String, String> fields, Duration time) throws OAuthException {
        Supplier<HttpCall> attempt = () -> {
            Map<String, String> form = new HashMap<>(fields);
            form.putAll(keys.credentials(party));
            return HttpCall.post(endpoint, HttpCall.form(form));
        };
        HttpReply reply;
        try {
            reply = authServers.send(
                    attempt, party.dpopKey(), null, new GuardedHttpClient.Limits(MAX_ANSWER_BYTES, time));
        } catch (IOException e) {
            throw OAuthException.unreachable(endpoint, e);
        }
        if (reply.status() / 100 == 2) {
            return reply;
        }
        JsonNode error = reply.json();
        throw reply.status() / 100 == 4 && error.path("error").isTextual()
                ? OAuthException.refusal(
                        endpoint,
                        error.path("error").asText(),
                        error.path("error_description").asText(""))
                : OAuthException.unavailable(endpoint, "answered with the status " + reply.status());
    }
}

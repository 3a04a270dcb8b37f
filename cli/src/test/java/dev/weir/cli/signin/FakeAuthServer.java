package dev.weir.cli.signin;

import static dev.weir.cli.signin.Proofs.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An authorization server that is as strict as the reference one, and consents without a page. A token or a code works
 * once, and a refresh token that comes twice ends its grant. It knows no permission set.
 */
public final class FakeAuthServer {
    /** A sign-in from its pushed request to its end. */
    static final class Grant {
        Map<String, String> request;
        String client;
        Did did;
        String scope;
        String access;
        String refresh;
    }

    /** The form of each pushed request that was accepted. */
    public final List<Map<String, String>> pushed = new CopyOnWriteArrayList<>();
    /** The id of the key of each client assertion that has verified. */
    public final List<String> assertions = new CopyOnWriteArrayList<>();

    private final URI url;
    private final Network network;
    private final Proofs proofs;
    private final Map<String, Grant> waiting = new HashMap<>();
    private final Map<String, Grant> byRefreshToken = new HashMap<>();
    private final Set<Grant> live = new HashSet<>();
    private int refreshes;
    private volatile URI instance;
    private volatile UnaryOperator<String> granting;
    private volatile Consumer<ObjectNode> tokenChange;
    private volatile Function<Map<String, String>, String> objection;

    FakeAuthServer(URI url, Network network) {
        this.url = url;
        this.network = network;
        proofs = new Proofs(url);
        reset();
    }

    /** Forgets all grants and counts, and behaves well again. */
    public synchronized void reset() {
        granting = scope -> scope;
        tokenChange = tokens -> {};
        objection = request -> null;
        pushed.clear();
        assertions.clear();
        live.clear();
        refreshes = 0;
    }

    /** Where it fetches the documents of a client whose id is an https URL. */
    public void findClientAt(URI api) {
        instance = api;
    }

    /** Turns the scopes that are asked for into those that are granted. */
    public void grantOnly(UnaryOperator<String> change) {
        granting = change;
    }

    /** Changes each answer of the token endpoint. */
    public void changeTokens(Consumer<ObjectNode> change) {
        tokenChange = change;
    }

    /** Gives the error with which a pushed request is sent back, or null to consent. */
    public void object(Function<Map<String, String>, String> error) {
        objection = error;
    }

    public void changeNonce() {
        proofs.changeNonce();
    }

    public synchronized void expireAccessTokens() {
        live.forEach(grant -> grant.access = null);
    }

    /** As when their owners revoke them at the server. */
    public synchronized void endGrants() {
        live.clear();
    }

    public synchronized int liveGrants() {
        return live.size();
    }

    /** Counts each refresh token that was shown with a good proof. */
    public synchronized int refreshes() {
        return refreshes;
    }

    /** Every token that would work now. */
    public synchronized List<String> tokens() {
        return live.stream()
                .flatMap(grant -> Stream.of(grant.access, grant.refresh))
                .toList();
    }

    /** Null for a path that is not its own. */
    synchronized Response handle(Request request) {
        return switch (request.path()) {
            case "/.well-known/oauth-protected-resource" ->
                json(Map.of("resource", url, "authorization_servers", List.of(url)));
            case "/.well-known/oauth-authorization-server" -> json(metadata());
            case "/oauth/par" -> withNonce(() -> push(request));
            case "/oauth/authorize" -> authorize(request);
            case "/oauth/token" -> withNonce(() -> token(request));
            case "/oauth/revoke" -> withNonce(() -> revoke(request));
            default -> null;
        };
    }

    ObjectNode metadata() {
        return Json.MAPPER
                .createObjectNode()
                .put("issuer", url.toString())
                .put("pushed_authorization_request_endpoint", url + "/oauth/par")
                .put("authorization_endpoint", url + "/oauth/authorize")
                .put("token_endpoint", url + "/oauth/token")
                .put("revocation_endpoint", url + "/oauth/revoke");
    }

    Response withNonce(Supplier<Response> work) {
        Response response;
        try {
            response = work.get();
        } catch (HttpError e) {
            response = e.toResponse();
        }
        return response.withHeader("DPoP-Nonce", proofs.nonce());
    }

    /** The grant under which a call to the PDS is made. */
    synchronized Grant grantOf(Request request) {
        String token = request.headers().getOrDefault("authorization", "").replaceFirst("^DPoP ", "");
        String key = proofs.checkDpop(request, token);
        return live.stream()
                .filter(grant -> token.equals(grant.access) && grant.client.startsWith(key))
                .findFirst()
                .orElseThrow(() -> Proofs.challenge("invalid_token"));
    }

    private Response push(Request request) {
        Map<String, String> form = formOf(request);
        Grant grant = new Grant();
        grant.request = form;
        grant.client = clientOf(request);
        JsonNode client = documentOf(form.get("client_id"));
        List<String> asked = List.of(form.get("scope").split(" "));
        require(
                List.of(client.get("scope").asText().split(" ")).containsAll(asked)
                        && asked.contains("atproto")
                        && !form.get("scope").contains("include:"),
                "invalid_scope");
        require(
                client.at("/redirect_uris/0").asText().equals(form.get("redirect_uri"))
                        && !form.get("redirect_uri").startsWith("http://localhost")
                        && "code".equals(form.get("response_type"))
                        && "S256".equals(form.get("code_challenge_method")),
                "invalid_request");
        pushed.add(form);
        return json(Map.of("request_uri", keep(grant), "expires_in", 300));
    }

    private Response authorize(Request request) {
        request.allowOnly("client_id", "request_uri");
        Grant grant = waiting.remove(request.require("request_uri", text -> text));
        require(grant != null && request.all("client_id").contains(grant.request.get("client_id")), "invalid_request");
        String hint = grant.request.get("login_hint");
        grant.did = network.accounts().stream()
                .filter(account -> hint == null
                        || hint.equals(account.did().value())
                        || hint.equals(account.handle().value()))
                .map(Account::did)
                .findFirst()
                .orElseThrow();
        grant.scope = granting.apply(grant.request.get("scope"));
        String error = objection.apply(grant.request);
        URI back =
                Urls.withParameter(URI.create(grant.request.get("redirect_uri")), "state", grant.request.get("state"));
        back = Urls.withParameter(back, "iss", url);
        back = error == null ? Urls.withParameter(back, "code", keep(grant)) : Urls.withParameter(back, "error", error);
        return Html.redirect(303, back.toString());
    }

    private String keep(Grant grant) {
        String name = UUID.randomUUID().toString();
        waiting.put(name, grant);
        return name;
    }

    private Response token(Request request) {
        Map<String, String> form = formOf(request);
        String client = clientOf(request);
        Grant grant = form.get("grant_type").equals("refresh_token") ? renewed(form) : redeemed(form);
        require(grant.client.equals(client), "invalid_grant");
        grant.access = "access-" + UUID.randomUUID();
        grant.refresh = "refresh-" + UUID.randomUUID();
        byRefreshToken.put(grant.refresh, grant);
        live.add(grant);
        ObjectNode tokens = Json.MAPPER
                .createObjectNode()
                .put("token_type", "DPoP")
                .put("access_token", grant.access)
                .put("refresh_token", grant.refresh)
                .put("expires_in", 3600)
                .put("sub", grant.did.value())
                .put("scope", grant.scope);
        tokenChange.accept(tokens);
        return json(tokens);
    }

    private Grant redeemed(Map<String, String> form) {
        Grant grant = waiting.remove(form.get("code"));
        require(
                grant != null
                        && form.get("grant_type").equals("authorization_code")
                        && Randoms.hash(form.get("code_verifier")).equals(grant.request.get("code_challenge"))
                        && form.get("redirect_uri").equals(grant.request.get("redirect_uri")),
                "invalid_grant");
        return grant;
    }

    private Grant renewed(Map<String, String> form) {
        refreshes++;
        Grant grant = byRefreshToken.get(form.get("refresh_token"));
        require(live.remove(grant) && grant.refresh.equals(form.get("refresh_token")), "invalid_grant");
        return grant;
    }

    private Response revoke(Request request) {
        String client = clientOf(request);
        String token = formOf(request).get("token");
        live.removeIf(
                grant -> grant.client.equals(client) && (token.equals(grant.refresh) || token.equals(grant.access)));
        return json(Map.of());
    }

    /** All that must stay the same through a grant: its DPoP key, its client's id, and that client's key. */
    private String clientOf(Request request) {
        String dpopKey = proofs.checkDpop(request, null);
        Map<String, String> form = formOf(request);
        JsonNode client = documentOf(form.get("client_id"));
        String key = "";
        if (client.path("token_endpoint_auth_method").asText().equals("private_key_jwt")) {
            key = proofs.checkAssertion(form, fetch(client.get("jwks_uri").asText()));
            assertions.add(key);
        }
        return dpopKey + " " + form.get("client_id") + " " + key;
    }

    private JsonNode documentOf(String clientId) {
        if (clientId.startsWith("http://localhost?")) {
            Map<String, String> fields = decode(URI.create(clientId).getRawQuery());
            return Json.MAPPER.valueToTree(
                    Map.of("scope", fields.get("scope"), "redirect_uris", List.of(fields.get("redirect_uri"))));
        }
        JsonNode document = Json.parse(fetch(clientId));
        require(
                clientId.startsWith("https://")
                        && document.get("client_id").asText().equals(clientId),
                "invalid_client");
        return document;
    }

    private String fetch(String address) {
        return Client.ok(new Visitor(instance).get(address));
    }

    static Map<String, String> formOf(Request request) {
        return decode(new String(request.body().toArray(), UTF_8));
    }

    private static Map<String, String> decode(String form) {
        return Stream.of(form.split("&"))
                .map(field -> field.split("=", 2))
                .collect(Collectors.toMap(field -> field[0], field -> URLDecoder.decode(field[1], UTF_8)));
    }

    static Response json(Object value) {
        return Response.of(
                200,
                "application/json",
                Bytes.wrap(Json.MAPPER.valueToTree(value).toString().getBytes(UTF_8)));
    }
}

package dev.weir.sandbox.clients;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.world.Neighbours;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A client's metadata document, and the rules that a real PDS holds it to. */
record Metadata(String id, JsonNode json) {
    private static final Set<String> GRANT_TYPES = Set.of("authorization_code", "refresh_token");

    /** The document that a development client's id stands for. */
    static Metadata ofDevelopmentClient(String id) {
        Form form = Form.decode(id.contains("?") ? id.substring(id.indexOf('?') + 1) : "");
        if (id.contains("#")
                || !Set.of("scope", "redirect_uri").containsAll(form.fields().keySet())) {
            throw invalid(
                    "The id of a development client may have only the parameters scope and redirect_uri, percent-encoded");
        }
        List<String> scope = form.fields().getOrDefault("scope", List.of("atproto"));
        require(scope.size() == 1, "id must have scope only once");
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("client_id", id)
                .put("scope", scope.get(0))
                .put("application_type", "native")
                .put("token_endpoint_auth_method", "none")
                .put("dpop_bound_access_tokens", true);
        GRANT_TYPES.forEach(json.putArray("grant_types")::add);
        form.fields()
                .getOrDefault("redirect_uri", List.of("http://127.0.0.1/", "http://[::1]/"))
                .forEach(json.putArray("redirect_uris")::add);
        return new Metadata(id, json);
    }

    static OAuthError invalid(String problem) {
        return new OAuthError("invalid_client_metadata", problem);
    }

    void check() {
        require(id.equals(text("client_id")), "client_id must be the document's own URL");
        require(json.path("dpop_bound_access_tokens").booleanValue(), "dpop_bound_access_tokens must be true");
        require(texts("response_types", "code").contains("code"), "response_types must have code");
        require(
                grantTypes().contains("authorization_code") && GRANT_TYPES.containsAll(grantTypes()),
                "grant_types must have authorization_code, may have refresh_token, and no other");
        require(Client.isScope(text("scope")), "scope must be " + Client.SCOPE_SYNTAX);
        require(scopes().contains("atproto"), "scope must have atproto");
        require(Set.copyOf(scopes()).size() == scopes().size(), "scope has a word twice");
        require(
                Set.of("", "web", "native").contains(text("application_type")),
                "application_type must be web or native");
        require(!redirects().isEmpty(), "redirect_uris must not be empty");
        redirects().forEach(this::checkRedirect);
        url("client_uri")
                .ifPresent(home -> require(
                        Urls.origin(home).equals(Urls.origin(parse("client_id", id)))
                                && (id + "/").startsWith(home.toString().replaceFirst("/?$", "/")),
                        "client_uri must be a parent of client_id"));
        checkMethod();
    }

    private void checkMethod() {
        require(!(json.has("jwks") && json.has("jwks_uri")), "jwks and jwks_uri exclude each other");
        require(
                isConfidential() || text("token_endpoint_auth_method").equals("none"),
                "token_endpoint_auth_method must be none or private_key_jwt");
        require(
                isConfidential() == json.has("token_endpoint_auth_signing_alg"),
                "token_endpoint_auth_signing_alg goes with private_key_jwt, and only with that");
        require(
                !isConfidential() || json.has("jwks") || json.has("jwks_uri"),
                "private_key_jwt needs jwks or jwks_uri");
        require(!(isConfidential() && isNative()), "token_endpoint_auth_method must be none for a native client");
    }

    /** A document on loopback stands for one on the web, so its client may come back to loopback under any name. */
    private void checkRedirect(URI url) {
        String named = "redirect URI " + Quoting.quote(url.toString());
        require(
                url.getRawUserInfo() == null && url.getRawFragment() == null,
                named + " must have no user and no fragment");
        if (Client.isDevelopment(id)) {
            require(
                    Neighbours.isLocal(url) && !url.getHost().equalsIgnoreCase("localhost"),
                    named + " must be at http://127.0.0.1 or http://[::1]");
        } else if (url.getScheme().contains(".")) {
            require(isNative(), named + " is only for a native client");
        } else {
            require(
                    Neighbours.isLocal(url) || (url.getScheme().equals("https") && url.getHost() != null),
                    named + " must be https, or on loopback");
        }
    }

    boolean isConfidential() {
        return text("token_endpoint_auth_method").equals("private_key_jwt");
    }

    private boolean isNative() {
        return text("application_type").equals("native");
    }

    List<String> scopes() {
        return List.of(text("scope").split(" ", -1));
    }

    List<String> grantTypes() {
        return texts("grant_types", "authorization_code");
    }

    List<URI> redirects() {
        return texts("redirect_uris").stream()
                .map(text -> parse("redirect URI", text))
                .toList();
    }

    Client.Trust trust(boolean maySkipConsent) {
        return new Client.Trust(
                text("client_name").isBlank() ? null : Quoting.oneLine(text("client_name"), 100),
                url("logo_uri")
                        .filter(logo -> Set.of("http", "https").contains(logo.getScheme()))
                        .orElse(null),
                maySkipConsent && json.path("epds_skip_consent_on_signup").booleanValue());
    }

    Optional<URI> url(String field) {
        return json.has(field) ? Optional.of(parse(field, text(field))) : Optional.empty();
    }

    static URI parse(String field, String text) {
        return Urls.tryParse(text)
                .orElseThrow(() -> invalid("The client's " + field + " " + Quoting.quote(text) + " is not a URL"));
    }

    /** Empty for anything but a string. */
    private String text(String field) {
        return requireNonNullElse(json.path(field).textValue(), "");
    }

    private List<String> texts(String field, String... usual) {
        return json.has(field)
                ? json.get(field).valueStream().map(JsonNode::asText).toList()
                : List.of(usual);
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw invalid("The client's " + problem);
        }
    }
}

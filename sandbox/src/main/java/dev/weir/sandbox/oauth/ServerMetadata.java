package dev.weir.sandbox.oauth;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.proofs.Signed;
import dev.weir.sandbox.server.Documents;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The documents from which a client learns where to sign in, and how. */
public record ServerMetadata(Supplier<URI> issuer) {
    public static final String AUTHORIZE = "/oauth/authorize";

    static final String PUSH = "/oauth/par";
    static final String TOKEN = "/oauth/token";
    static final String REVOKE = "/oauth/revoke";

    private static final String KEYS = "/oauth/jwks";

    /** By their paths. There are no keys to publish, since only the sandbox reads its tokens. */
    public Map<String, Handler> routes() {
        return Map.of(
                "/.well-known/oauth-protected-resource",
                document(this::resource),
                "/.well-known/oauth-authorization-server",
                document(request -> server()),
                KEYS,
                document(request -> MapValue.builder().put("keys", List.of())));
    }

    private static Handler document(Function<Request, MapValue.Builder> content) {
        return request -> {
            request.requireRead();
            return Response.json(200, content.apply(request).build());
        };
    }

    private MapValue.Builder resource(Request request) {
        return MapValue.builder()
                .put("resource", Documents.originOf(request))
                .put("authorization_servers", words(issuer.get().toString()))
                .put("scopes_supported", List.of())
                .put("bearer_methods_supported", words("header"))
                .put("resource_documentation", "https://atproto.com");
    }

    /** The PDS is at whichever name its DID documents were asked for, and a client checks that this lists it. */
    private MapValue.Builder server() {
        String self = issuer.get().toString();
        List<Value.Text> algorithms =
                Signed.ALGORITHMS.stream().map(Value.Text::new).toList();
        return MapValue.builder()
                .put("issuer", self)
                .put("authorization_endpoint", self + AUTHORIZE)
                .put("pushed_authorization_request_endpoint", self + PUSH)
                .put("token_endpoint", self + TOKEN)
                .put("revocation_endpoint", self + REVOKE)
                .put("jwks_uri", self + KEYS)
                .put(
                        "protected_resources",
                        words(self + " http://localhost:" + issuer.get().getPort()))
                .put("scopes_supported", words("atproto transition:email transition:generic transition:chat.bsky"))
                .put("subject_types_supported", words("public"))
                .put("response_types_supported", words("code"))
                .put("response_modes_supported", words("query fragment form_post"))
                .put("grant_types_supported", words("authorization_code refresh_token"))
                .put("code_challenge_methods_supported", words("S256"))
                .put("ui_locales_supported", words("en-US"))
                .put("display_values_supported", words("page popup touch"))
                .put("prompt_values_supported", words("none login consent select_account create"))
                .put("token_endpoint_auth_methods_supported", words("none private_key_jwt"))
                .put("token_endpoint_auth_signing_alg_values_supported", algorithms)
                .put("dpop_signing_alg_values_supported", algorithms)
                .put("authorization_response_iss_parameter_supported", true)
                .put("request_parameter_supported", false)
                .put("request_uri_parameter_supported", true)
                .put("require_request_uri_registration", true)
                .put("require_pushed_authorization_requests", true)
                .put("client_id_metadata_document_supported", true);
    }

    private static List<Value.Text> words(String text) {
        return Stream.of(text.split(" ", -1)).map(Value.Text::new).toList();
    }
}

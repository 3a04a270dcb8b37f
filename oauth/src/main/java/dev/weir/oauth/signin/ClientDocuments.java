package dev.weir.oauth.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.oauth.client.ClientKeys;
import dev.weir.oauth.site.Site;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.util.List;

/** What an authorization server reads to learn who the confidential client is. */
public record ClientDocuments(Site site, Needs needs, ClientKeys keys) {
    /** The development client needs none, and for it this says what its id does. */
    public Response metadata(Request request) {
        request.requireRead();
        String scope = needs.all();
        MapValue.Builder json = MapValue.builder()
                .put(
                        "client_id",
                        request.find("edition", site::clientIdOfEdition).orElse(site.clientId(scope)))
                .put("client_name", site.url().getHost())
                .put("application_type", "web")
                .put("response_types", List.of(new Value.Text("code")))
                .put("grant_types", List.of(new Value.Text("authorization_code"), new Value.Text("refresh_token")))
                .put("redirect_uris", List.of(new Value.Text(site.redirectUri())))
                .put("scope", scope)
                .put("dpop_bound_access_tokens", true)
                .put("token_endpoint_auth_method", site.isConfidential() ? "private_key_jwt" : "none");
        if (site.isConfidential()) {
            json.put("client_uri", site.url().toString())
                    .put("token_endpoint_auth_signing_alg", "ES256")
                    .put("jwks_uri", site.absolute(Site.JWKS));
        }
        return Response.json(200, json.build()).withHeader("Cache-Control", "no-cache");
    }

    public Response jwks(Request request) {
        request.requireRead();
        return Response.of(200, "application/json", Bytes.wrap(keys.jwks().getBytes(UTF_8)))
                .withHeader("Cache-Control", "no-cache");
    }
}

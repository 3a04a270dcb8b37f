package dev.weir.sandbox.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * An authorization server at which anybody on this machine is any of the made-up accounts, with no password. It keeps
 * nothing and proves nothing: a code or a token merely spells out its account and its scopes.
 */
public record OpenDoor(Network network, Supplier<URI> url) implements Handler {
    private static final Set<String> LOOPBACK = Set.of("127.0.0.1", "localhost", "[::1]");

    private static final int TOKEN_SECONDS = 3600;

    public static boolean takes(Request request) {
        return request.path().startsWith("/oauth/") || request.path().startsWith("/.well-known/oauth-");
    }

    @Override
    public Response handle(Request request) {
        String self = url.get().toString();
        return switch (request.path()) {
            case "/.well-known/oauth-protected-resource" ->
                json(MapValue.builder()
                        .put("resource", self)
                        .put("authorization_servers", List.of(new Value.Text(self))));
            case "/.well-known/oauth-authorization-server" ->
                json(MapValue.builder()
                        .put("issuer", self)
                        .put("pushed_authorization_request_endpoint", self + "/oauth/par")
                        .put("authorization_endpoint", self + "/oauth/authorize")
                        .put("token_endpoint", self + "/oauth/token")
                        .put("revocation_endpoint", self + "/oauth/revoke"));
            case "/oauth/par" -> json(MapValue.builder().put("request_uri", spell(formOf(request))));
            case "/oauth/authorize" -> consent(request.require("request_uri", OpenDoor::read));
            case "/oauth/token" -> tokens(formOf(request));
            case "/oauth/revoke" -> json(MapValue.builder());
            default -> throw HttpError.noSuchRoute(request.path());
        };
    }

    /** A sign-in that names only the server is the first account's. */
    private Response consent(MapValue asked) {
        URI back = URI.create(asked.text("redirect_uri"));
        if (!LOOPBACK.contains(String.valueOf(back.getHost()))) {
            throw HttpError.invalidRequest("The demo's network signs in only to a service on loopback");
        }
        Account account = network.accounts().stream()
                .filter(each -> asked.findText("login_hint")
                        .map(hint -> hint.equals(each.did().value())
                                || hint.equals(each.handle().value()))
                        .orElse(true))
                .findFirst()
                .orElseThrow(() -> HttpError.invalidRequest("The demo's network has no such account"));
        MapValue grant = MapValue.builder()
                .putText("sub", account.did())
                .put("scope", asked.text("scope"))
                .build();
        back = Urls.withParameter(Urls.withParameter(back, "state", asked.text("state")), "iss", url.get());
        return new Response(
                303,
                Map.of(
                        "Location",
                        Urls.withParameter(back, "code", spell(grant)).toString()),
                Response.noContent().body());
    }

    private static Response tokens(MapValue form) {
        String token =
                form.findText("code").or(() -> form.findText("refresh_token")).orElse("");
        return json(read(token).toBuilder()
                .put("token_type", "DPoP")
                .put("access_token", token)
                .put("refresh_token", token)
                .put("expires_in", TOKEN_SECONDS));
    }

    /** Whose token a call to the PDS has. */
    static Did callerOf(Request request) {
        return new Did(read(request.headers().getOrDefault("authorization", "").replaceFirst("^DPoP ", ""))
                .text("sub"));
    }

    private static String spell(MapValue fields) {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(DataJson.toText(fields).getBytes(UTF_8));
    }

    private static MapValue read(String token) {
        try {
            return DataJson.parseMap(new String(Base64.getUrlDecoder().decode(token), UTF_8));
        } catch (IllegalArgumentException | DataException e) {
            throw new HttpError(401, "invalid_token", "That is no token of the demo's network");
        }
    }

    private static MapValue formOf(Request request) {
        MapValue.Builder form = MapValue.builder();
        Stream.of(new String(request.body().toArray(), UTF_8).split("&", -1))
                .map(field -> field.split("=", 2))
                .filter(field -> field.length == 2)
                .forEach(field -> form.put(field[0], URLDecoder.decode(field[1], UTF_8)));
        return form.build();
    }

    /** Clients insist on a nonce. */
    private static Response json(MapValue.Builder fields) {
        return Response.json(200, fields.build()).withHeader("DPoP-Nonce", "unchecked");
    }
}

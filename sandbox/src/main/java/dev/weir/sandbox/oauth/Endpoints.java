package dev.weir.sandbox.oauth;

import dev.weir.atproto.data.MapValue;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.clients.ClientAuth;
import dev.weir.sandbox.clients.Presenter;
import dev.weir.sandbox.proofs.DpopProofs;
import dev.weir.sandbox.proofs.Form;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.world.KnownLexicons;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a client posts to the authorization server. */
public record Endpoints(
        DpopProofs proofs, ClientAuth clients, Requests requests, Exchanges exchanges, KnownLexicons lexicons) {
    private static final Logger LOG = LoggerFactory.getLogger(Endpoints.class);

    /** By their paths. */
    public Map<String, Handler> routes() {
        return Map.of(
                ServerMetadata.PUSH,
                posted(201, this::push),
                ServerMetadata.TOKEN,
                posted(200, this::token),
                ServerMetadata.REVOKE,
                posted(200, this::revoke));
    }

    private static Handler posted(int status, BiFunction<Request, Form, MapValue> endpoint) {
        return request -> {
            request.requireMethod("POST");
            Response response;
            try {
                response = Response.json(status, endpoint.apply(request, Form.bodyOf(request)));
            } catch (OAuthError e) {
                response = e.toResponse();
            }
            return response.withHeader("Cache-Control", "no-store").withHeader("Pragma", "no-cache");
        };
    }

    private MapValue push(Request request, Form form) {
        Presenter presenter =
                clients.check(form.require("client_id", "invalid_client"), form, proofs.check(request, null));
        Ask ask = Ask.read(presenter, ReturnPath.read(presenter.client(), form), form, lexicons);
        if (ask.prompt() == Ask.Prompt.NONE && !ask.client().isRemembered()) {
            throw OAuthError.invalidRequest("prompt=none is only for confidential and trusted clients");
        }
        return MapValue.builder()
                .put("request_uri", requests.open(ask))
                .put("expires_in", Requests.LIFE.toSeconds())
                .build();
    }

    private MapValue token(Request request, Form form) {
        String clientId = form.require("client_id", "invalid_grant");
        BiFunction<Presenter, Form, MapValue> exchange = switch (form.require("grant_type", "invalid_grant")) {
            case "authorization_code" -> exchanges::redeem;
            case "refresh_token" -> exchanges::refresh;
            default -> throw OAuthError.invalidGrant("grant_type must be authorization_code or refresh_token");
        };
        return exchange.apply(withProof(clientId, form, proofs.check(request, null)), form);
    }

    /** The answer does not say whether anything was revoked (RFC 7009), so a builder is told in the log. */
    private MapValue revoke(Request request, Form form) {
        String clientId = form.require("client_id");
        String token = form.require("token");
        Optional<String> dpopKey = proofs.check(request, null);
        try {
            exchanges.revoke(withProof(clientId, form, dpopKey), token);
        } catch (OAuthError e) {
            LOG.info("The sandbox has not revoked a token: {}", e.description());
        }
        return MapValue.builder().build();
    }

    private Presenter withProof(String clientId, Form form, Optional<String> dpopKey) {
        if (dpopKey.isEmpty()) {
            throw DpopProofs.missing();
        }
        return clients.check(clientId, form, dpopKey);
    }
}

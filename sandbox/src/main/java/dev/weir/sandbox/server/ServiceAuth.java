package dev.weir.sandbox.server;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.time.Instant;

/** {@code getServiceAuth}. The accounts are made up, so the handle or the DID of one serves as its access token. */
public record ServiceAuth(Network network) implements Handler {
    public static final String PATH = "/xrpc/com.atproto.server.getServiceAuth";

    @Override
    public Response handle(Request request) {
        request.requireRead();
        String name = request.headers().getOrDefault("authorization", "").replaceFirst("(?i)^Bearer +@?", "");
        Account account = network.accounts().stream()
                .filter(each -> each.handle().value().equalsIgnoreCase(name)
                        || each.did().value().equals(name))
                .findFirst()
                .orElseThrow(() -> new HttpError(
                        401, "AuthenticationRequired", "Name a made-up account, as in: Authorization: Bearer HANDLE"));
        String token = ServiceToken.sign(
                account.key(),
                account.did(),
                request.require("aud", String::strip),
                request.require("lxm", Nsid::new),
                Instant.now());
        return Response.json(200, MapValue.builder().put("token", token).build());
    }
}

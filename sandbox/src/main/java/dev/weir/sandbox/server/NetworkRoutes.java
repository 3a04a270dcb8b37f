package dev.weir.sandbox.server;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.util.List;
import java.util.Optional;

/** Every service of the network, at one address. */
public final class NetworkRoutes implements Handler {
    private final Network network;

    public NetworkRoutes(Network network) {
        this.network = network;
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        return switch (request.path()) {
            case "/xrpc/com.atproto.sync.subscribeRepos" -> subscribe(request);
            case "/xrpc/com.atproto.sync.getRepoStatus" -> status(request.require("did", Did::new));
            case "/xrpc/com.atproto.identity.resolveHandle" -> resolve(request.require("handle", Handle::new));
            default -> document(request);
        };
    }

    private Response subscribe(Request request) {
        long cursor = request.find("cursor", Long::parseLong).orElseGet(network::lastSeq);
        return Response.webSocket(socket -> Threads.start("subscription", new Subscription(network, socket, cursor)));
    }

    private Response status(Did did) {
        Account account =
                network.find(did).orElseThrow(() -> new HttpError(400, "RepoNotFound", "There is no account " + did));
        return Response.json(
                200,
                MapValue.builder()
                        .putText("did", did)
                        .put("active", account.status().active())
                        .putText("status", account.status().reason())
                        .putText("rev", account.rev())
                        .build());
    }

    /** Of the accounts that claim a handle, it leads to the oldest. */
    private Response resolve(Handle handle) {
        Account owner = network.accounts().stream()
                .filter(account -> account.handle().equals(handle))
                .findFirst()
                .orElseThrow(() -> new HttpError(400, "HandleNotFound", "Nobody has the handle " + handle));
        return Response.json(200, MapValue.builder().putText("did", owner.did()).build());
    }

    private Response document(Request request) {
        Account account = Optional.of(request.path().replaceFirst("^/", ""))
                .filter(Did::isValid)
                .flatMap(did -> network.find(new Did(did)))
                .orElseThrow(() -> HttpError.noSuchRoute(request.path()));
        MapValue key = MapValue.builder()
                .put("id", account.did() + "#atproto")
                .put("type", "Multikey")
                .putText("controller", account.did())
                .put("publicKeyMultibase", account.key().publicKey().multikey())
                .build();
        MapValue pds = MapValue.builder()
                .put("id", "#atproto_pds")
                .put("type", "AtprotoPersonalDataServer")
                .put("serviceEndpoint", "http://" + request.headers().getOrDefault("host", "localhost"))
                .build();
        return Response.json(
                200,
                MapValue.builder()
                        .putText("id", account.did())
                        .put("alsoKnownAs", List.of(new Value.Text("at://" + account.handle())))
                        .put("verificationMethod", List.of(key))
                        .put("service", List.of(pds))
                        .build());
    }
}

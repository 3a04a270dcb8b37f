package dev.weir.sandbox.host;

import dev.weir.atproto.data.MapValue;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.sandbox.clients.ClientAuth;
import dev.weir.sandbox.clients.Clients;
import dev.weir.sandbox.consent.AuthorizeRoute;
import dev.weir.sandbox.consent.Browsers;
import dev.weir.sandbox.consent.Consents;
import dev.weir.sandbox.consent.Dialogue;
import dev.weir.sandbox.consent.Pages;
import dev.weir.sandbox.memory.StoredMap;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.oauth.Endpoints;
import dev.weir.sandbox.oauth.Exchanges;
import dev.weir.sandbox.oauth.Grants;
import dev.weir.sandbox.oauth.Requests;
import dev.weir.sandbox.oauth.ServerMetadata;
import dev.weir.sandbox.pds.Doorkeeper;
import dev.weir.sandbox.pds.PasswordTokens;
import dev.weir.sandbox.pds.Uploads;
import dev.weir.sandbox.pds.Xrpc;
import dev.weir.sandbox.proofs.DpopProofs;
import dev.weir.sandbox.proofs.Seal;
import dev.weir.sandbox.server.NetworkRoutes;
import dev.weir.sandbox.world.AppView;
import dev.weir.sandbox.world.KnownLexicons;
import dev.weir.sandbox.world.Neighbours;
import dev.weir.sandbox.world.SignUps;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A network's relay, PLC directory, PDS and authorization server, at one address on loopback. For development only. */
public final class Sandbox implements AutoCloseable {
    private final Network network;
    private final CompletableFuture<URI> url = new CompletableFuture<>();
    private final Neighbours neighbours = new Neighbours(url::join);
    private final HttpServer server;

    /**
     * Starts serving.
     *
     * @param folder where sessions and uploads are kept
     * @param others more routes, by their paths
     */
    public Sandbox(
            Network network,
            Path folder,
            SandboxSettings settings,
            KnownLexicons lexicons,
            Map<String, Handler> others,
            InstantSource clock)
            throws IOException {
        this.network = network;
        Path sessions = Files.createDirectories(folder.resolve("sessions"));
        Seal seal = new Seal(new StoredMap(sessions.resolve("keys")));
        Grants grants = new Grants(new StoredMap(sessions.resolve("grants")), seal, clock);
        PasswordTokens passwords = new PasswordTokens(new StoredMap(sessions.resolve("passwords")), seal, clock);
        Browsers browsers = new Browsers(new StoredMap(sessions.resolve("browsers")), clock);
        Consents consents = new Consents(new StoredMap(sessions.resolve("consents")));
        DpopProofs proofs = new DpopProofs(clock);
        Clients clients = new Clients(neighbours, settings.trustedClients(), settings.maySkipConsent());
        Requests requests = new Requests(clock);
        SignUps signUps = new SignUps(network, clock);
        Pages pages = new Pages(url::join);

        Map<String, Handler> routes = new HashMap<>(others);
        routes.putAll(new ServerMetadata(url::join).routes());
        routes.putAll(new Endpoints(
                        proofs,
                        new ClientAuth(clients, url::join, clock),
                        requests,
                        new Exchanges(requests, grants, lexicons, clock),
                        lexicons)
                .routes());
        routes.put(
                ServerMetadata.AUTHORIZE,
                new AuthorizeRoute(
                        clients,
                        lexicons,
                        requests,
                        new Dialogue(network, signUps, requests, browsers, consents, pages),
                        pages));
        routes.putAll(Pages.assets());
        routes.put("/", request -> pages.accounts(network));
        Xrpc xrpc = new Xrpc(
                new Doorkeeper(network, proofs, grants, passwords),
                signUps,
                new Uploads(folder.resolve("uploads"), clock),
                settings.maxUploadBytes(),
                lexicons,
                neighbours,
                clock);
        server =
                LastPort.serve(folder.resolve("port"), new FrontDoor(routes, xrpc, new NetworkRoutes(network), proofs));
        url.complete(URI.create("http://127.0.0.1:" + server.port()));
    }

    public URI url() {
        return url.join();
    }

    /** Tells it which Weir reads it. */
    public void introduce(AppView weir) {
        neighbours.introduce(weir);
    }

    /** Its addresses, and every account with its password. */
    public MapValue describe() {
        List<MapValue> accounts = network.accounts().stream()
                .map(account -> MapValue.builder()
                        .putText("handle", account.handle())
                        .putText("did", account.did())
                        .put("password", account.credentials().password())
                        .build())
                .toList();
        return MapValue.builder()
                .putText("pds", url())
                .putText("plc", url())
                .put("accounts", accounts)
                .build();
    }

    @Override
    public void close() {
        server.close();
        neighbours.close();
    }
}

package dev.weir.oauth;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.identity.DidResolver;
import dev.weir.atproto.identity.HandleResolver;
import dev.weir.atproto.syntax.Did;
import dev.weir.oauth.access.Accounts;
import dev.weir.oauth.client.ClientKeys;
import dev.weir.oauth.client.Discovery;
import dev.weir.oauth.client.HostShares;
import dev.weir.oauth.client.OAuthClient;
import dev.weir.oauth.client.Sender;
import dev.weir.oauth.pages.Pages;
import dev.weir.oauth.sessions.GrantChecks;
import dev.weir.oauth.sessions.Refresher;
import dev.weir.oauth.sessions.Sessions;
import dev.weir.oauth.signin.Callback;
import dev.weir.oauth.signin.ClientDocuments;
import dev.weir.oauth.signin.Departure;
import dev.weir.oauth.signin.Login;
import dev.weir.oauth.signin.Needs;
import dev.weir.oauth.signin.OAuthRoute;
import dev.weir.oauth.signin.Outcomes;
import dev.weir.oauth.signin.SessionRoutes;
import dev.weir.oauth.site.CookieJar;
import dev.weir.oauth.site.OriginGuard;
import dev.weir.oauth.site.Site;
import dev.weir.oauth.store.PendingStore;
import dev.weir.oauth.store.SessionStore;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.service.Origins;
import dev.weir.queryapi.service.Service;
import dev.weir.queryapi.viewers.Cookies;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Sign-in for browsers, put together. */
public record SignIn(List<Route> routes, Cookies cookies, Accounts accounts, Runnable ending) implements AutoCloseable {
    /** For the routes that wait on servers which strangers name. */
    private static final Lane LANE = new Lane("sign-in", 3 * HostShares.PER_HOST);

    private static final Duration SWEEP_INTERVAL = Duration.ofMinutes(1);

    /** Where sessions are kept. Both pools are on the primary server. */
    public record Storage(Database reading, Database writing, Keyring keys) {}

    /**
     * How accounts are found and called. The resolvers must not cache.
     *
     * @param isSandbox whether it is the demo's
     */
    public record Network(GuardedHttpClient http, DidResolver dids, HandleResolver handles, boolean isSandbox) {}

    /** The listener hears of each account that signs in, on a thread that may block. */
    public static SignIn start(
            Storage storage,
            Network network,
            Supplier<Service> service,
            Origins origins,
            LiveApps apps,
            Consumer<Did> listener,
            MeterRegistry registry) {
        ClientKeys keys = new ClientKeys(storage.keys());
        Sender shared = new HostShares(network.http()::send);
        Discovery discovery = new Discovery(shared, network.dids(), network.handles());
        OAuthClient client = new OAuthClient(shared, network.http()::send, discovery, keys);
        SessionStore store = new SessionStore(storage.reading(), storage.writing(), storage.keys(), keys);
        PendingStore pending = new PendingStore(storage.writing(), storage.keys());

        Site site = new Site(service, network.isSandbox());
        OriginGuard guard = new OriginGuard(origins);
        CookieJar jar = new CookieJar(site, origins, store::tag);
        Refresher refresher = new Refresher(store, client, registry);
        GrantChecks checks = new GrantChecks(refresher);
        Sessions sessions = new Sessions(store, jar, guard, client, refresher, checks);

        Needs needs = new Needs(apps, site);
        Pages pages = new Pages(site);
        Outcomes outcomes = new Outcomes(site, pages, registry);
        Departure departure = new Departure(site, needs, discovery, client, keys, pending, sessions, jar);
        Login login = new Login(site, guard, needs, sessions, departure, pages, outcomes);
        Callback callback = new Callback(site, pending, jar, client, sessions, departure, outcomes, listener);
        SessionRoutes session = new SessionRoutes(site, origins, needs, sessions, pages);
        ClientDocuments documents = new ClientDocuments(site, needs, keys);
        List<Route> routes = List.of(
                new OAuthRoute(Site.LOGIN, LANE, request -> pages.orNotice(() -> login.handle(request))),
                new OAuthRoute(Site.CALLBACK, LANE, request -> pages.orNotice(() -> callback.handle(request))),
                new OAuthRoute(Site.LOGOUT, LANE, session::signOut),
                new OAuthRoute(Site.SESSION, null, session::describe),
                new OAuthRoute(Site.ACCOUNT, null, request -> pages.orNotice(() -> session.show(request))),
                // A server fetches these while a call from the lane waits for it.
                new OAuthRoute(Site.METADATA, null, documents::metadata),
                new OAuthRoute(Site.JWKS, null, documents::jwks));

        Supervisor sweeper = new Supervisor("Removing expired sessions", stop -> {
            do {
                pending.removeExpired();
                store.removeExpired();
            } while (stop.pause(SWEEP_INTERVAL));
        });
        return new SignIn(routes, sessions, sessions, () -> {
            sweeper.close();
            checks.close();
            refresher.close();
        });
    }

    /** For a process that has no keys to seal tokens with. */
    public static SignIn unavailable() {
        List<Route> routes = Stream.of(
                        Site.LOGIN, Site.CALLBACK, Site.LOGOUT, Site.SESSION, Site.ACCOUNT, Site.METADATA, Site.JWKS)
                .<Route>map(path -> new OAuthRoute(path, null, request -> noKeys().toResponse()))
                .toList();
        Accounts nobody = request -> {
            throw noKeys();
        };
        return new SignIn(routes, request -> null, nobody, () -> {});
    }

    private static HttpError noKeys() {
        return new HttpError(
                503,
                "SignInUnavailable",
                "Sign-in needs keys. The operator must make a file with weir keygen, and name it with --secret-file.");
    }

    @Override
    public void close() {
        ending.run();
    }
}

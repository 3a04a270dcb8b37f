package dev.weir.oauth.sessions;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.oauth.access.Account;
import dev.weir.oauth.access.Accounts;
import dev.weir.oauth.client.Grant;
import dev.weir.oauth.client.OAuthClient;
import dev.weir.oauth.site.CookieJar;
import dev.weir.oauth.site.OriginGuard;
import dev.weir.oauth.site.ReturnAddress;
import dev.weir.oauth.site.Site;
import dev.weir.oauth.store.Session;
import dev.weir.oauth.store.SessionStore;
import dev.weir.oauth.store.UnreadableException;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.viewers.Cookies;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds, begins and ends the session of a request's cookie. */
public final class Sessions implements Cookies, Accounts {
    private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);

    /** How long queries go by one look-up. A sign-out waits this long before it answers, so it holds on every instance. */
    private static final Duration MEMORY = Duration.ofMillis(500);

    private static final int MAX_REMEMBERED = 10_000;
    private static final Duration MAX_CHECK_WAIT = Duration.ofSeconds(3);

    /** Its age is counted from before the database was asked. */
    private record Sighting(long askedAt, @Nullable Did viewer) {}

    private final SessionStore store;
    private final CookieJar jar;
    private final OriginGuard guard;
    private final OAuthClient client;
    private final Refresher refresher;
    private final GrantChecks checks;
    private final AtomicBoolean hasWarned = new AtomicBoolean();
    private final Cache<String, Sighting> sightings = Caffeine.newBuilder()
            .maximumSize(MAX_REMEMBERED)
            .executor(Runnable::run)
            .build();

    public Sessions(
            SessionStore store,
            CookieJar jar,
            OriginGuard guard,
            OAuthClient client,
            Refresher refresher,
            GrantChecks checks) {
        this.store = store;
        this.jar = jar;
        this.guard = guard;
        this.client = client;
        this.refresher = refresher;
        this.checks = checks;
    }

    /** A cookie whose session has ended is a stranger's, so that public pages go on working. */
    @Override
    public @Nullable Did viewerOf(Request request) {
        String id = idOf(request).filter(any -> guard.allowsCookie(request)).orElse(null);
        if (id == null) {
            return null;
        }
        long now = System.nanoTime();
        Sighting sighting = sightings.getIfPresent(id);
        if (sighting == null || now - sighting.askedAt() >= MEMORY.toNanos()) {
            Optional<Session> session = find(request);
            session.ifPresent(found -> {
                var unused = checks.check(found);
            });
            sighting = new Sighting(
                    now, session.map(found -> found.identity().did()).orElse(null));
            sightings.put(id, sighting);
        }
        return sighting.viewer();
    }

    @Override
    public Account require(Request request) {
        return new SessionAccount(
                requireSession(request), client, stale -> orEnded(request, () -> refresher.renew(stale)));
    }

    /** Throws as {@link #require} does. */
    public Session requireSession(Request request) {
        guard.requireCookieAllowed(request);
        String id = idOf(request).orElseThrow(() -> noCookie(request));
        return orEnded(request, () -> store.find(id));
    }

    /** For what works without a session too. */
    public Optional<Session> find(Request request) {
        try {
            return idOf(request).filter(any -> guard.allowsCookie(request)).flatMap(store::find);
        } catch (UnreadableException e) {
            warn(e);
            return Optional.empty();
        }
    }

    /** Ends once a stale grant has been found alive or dead, or its server has taken too long. */
    public CompletableFuture<?> checked(Request request) {
        return find(request)
                .map(checks::check)
                .orElseGet(() -> CompletableFuture.completedFuture(null))
                .copy()
                .orTimeout(MAX_CHECK_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Takes the place of the session that the browser had, and returns the value for {@code Set-Cookie}. */
    public String begin(Request request, Grant grant, List<String> apps, ReturnAddress page) {
        // The longest that servers let a public client's grant live, and a confidential one's refresh token.
        Duration life = Duration.ofDays(grant.party().keyId() == null ? 14 : 180);
        String secret = Randoms.next();
        store.add(Randoms.hash(secret), grant, apps, life);
        idOf(request).flatMap(store::remove).ifPresent(this::revoke);
        return jar.setSession(secret, life, request, page);
    }

    /** Signs out and revokes. The answer is held back until no instance takes the cookie any more. */
    public Response end(Request request, Response answer) {
        guard.requireCookieAllowed(request);
        String id = idOf(request).orElse(null);
        if (id == null) {
            return answer;
        }
        Optional<Grant> grant = store.remove(id);
        CompletableFuture<Boolean> forgotten =
                new CompletableFuture<Boolean>().completeOnTimeout(true, MEMORY.toMillis(), TimeUnit.MILLISECONDS);
        grant.ifPresent(this::revoke);
        return Response.after(forgotten, () -> answer.withHeader("Set-Cookie", jar.clearSession(request)));
    }

    private void revoke(Grant grant) {
        client.revoke(grant.party(), grant.tokens());
    }

    private Optional<String> idOf(Request request) {
        return jar.session(request).map(Randoms::hash);
    }

    private Session orEnded(Request request, Supplier<Optional<Session>> session) {
        try {
            return session.get().orElseThrow(() -> {
                idOf(request).ifPresent(sightings::invalidate);
                return expired("This session has ended").withHeaders(Map.of("Set-Cookie", jar.clearSession(request)));
            });
        } catch (UnreadableException e) { // the cookie stays, as it works again once the key is back
            warn(e);
            throw expired("This session cannot be read with the service's present keys");
        }
    }

    private static HttpError noCookie(Request request) {
        String hint = "cross-site".equals(request.headers().get("sec-fetch-site"))
                ? " The page is of another site, and many browsers keep cookies from those. Put both under one domain,"
                        + " or call both localhost."
                : "";
        return new HttpError(401, "AuthenticationRequired", "Nobody is signed in. Go to " + Site.LOGIN + "." + hint);
    }

    private static HttpError expired(String reason) {
        return new HttpError(401, "SessionExpired", reason + ". Sign in again at " + Site.LOGIN + ".");
    }

    private void warn(UnreadableException failure) {
        if (!hasWarned.getAndSet(true)) {
            LOG.warn(
                    "A session cannot be used, because {}. Do all instances have the same secret file?",
                    failure.getMessage());
        }
    }
}

package dev.weir.oauth.sessions;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.oauth.client.Grant;
import dev.weir.oauth.client.OAuthClient;
import dev.weir.oauth.client.OAuthException;
import dev.weir.oauth.store.Session;
import dev.weir.oauth.store.SessionStore;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.StorageException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refreshes a session's tokens, in one thread of all the instances at a time. The lock is a lease in the session's row, so
 * no connection is held while a server is waited for, and a crash frees it within {@link SessionStore#LEASE}.
 *
 * <p>After a crash or a timeout the same refresh token is tried again. If the server had not used it, that works. If it
 * had, the only good tokens were lost with its answer, and nothing could have saved the grant.
 */
public final class Refresher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Refresher.class);
    private static final Duration MAX_WAIT = SessionStore.LEASE.multipliedBy(2);
    private static final Duration MAX_SAVE_TIME = Duration.ofSeconds(30);
    private static final Backoff PAUSES = new Backoff(Duration.ofMillis(20), Duration.ofMillis(500));

    private final SessionStore store;
    private final OAuthClient client;
    private final Counter refreshed;
    private final Counter dead;
    private final Counter failed;
    private final StopSignal stop = new StopSignal();
    private final ScheduledThreadPoolExecutor heartbeats = new ScheduledThreadPoolExecutor(1, Threads.named("leases"));

    public Refresher(SessionStore store, OAuthClient client, MeterRegistry registry) {
        this.store = store;
        this.client = client;
        Function<String, Counter> counter = outcome -> Counter.builder("weir.oauth.refreshes")
                .description("Attempts to refresh a session's tokens")
                .tag("outcome", outcome)
                .register(registry);
        refreshed = counter.apply("refreshed");
        dead = counter.apply("dead");
        failed = counter.apply("failed");
        heartbeats.setRemoveOnCancelPolicy(true);
    }

    /**
     * The session with newer tokens than it had, whoever has got those. Empty if it has ended.
     *
     * @throws HttpError if there are none just now. The session is then as it was.
     */
    Optional<Session> renew(Session seen) {
        String holder = Randoms.next();
        long deadline = System.nanoTime() + MAX_WAIT.toNanos();
        for (int waits = 1; !store.lease(seen, holder); waits++) {
            boolean mayGoOn = stop.pause(PAUSES.after(waits)) && System.nanoTime() - deadline < 0;
            Optional<Session> current = store.find(seen.id());
            if (current.isEmpty() || current.get().version() != seen.version()) {
                return current;
            } else if (!current.get().isLeased()
                    || !mayGoOn) { // a server that has just failed is not asked by all who waited
                throw notNow();
            }
        }
        long beat = SessionStore.LEASE.toMillis() / 4;
        Future<?> heartbeat =
                heartbeats.scheduleWithFixedDelay(() -> extend(seen, holder), beat, beat, TimeUnit.MILLISECONDS);
        try {
            return refresh(seen, holder);
        } finally {
            heartbeat.cancel(false);
        }
    }

    private Optional<Session> refresh(Session seen, String holder) {
        Grant grant;
        try {
            grant = client.confirm(seen.grant());
            if (!store.extend(seen, holder)) { // lost while the account was looked up
                throw notNow();
            }
            grant = client.refresh(grant);
        } catch (OAuthException e) {
            return fail(seen, holder, e);
        }
        refreshed.increment();
        save(seen, grant);
        Optional<Session> saved = store.find(seen.id());
        if (saved.isEmpty()) { // signed out meanwhile, with the tokens of before
            client.revoke(grant.party(), grant.tokens());
        }
        return saved;
    }

    private Optional<Session> fail(Session seen, String holder, OAuthException failure) {
        LOG.debug("The tokens of {} were not refreshed: {}", seen.identity().did(), failure.getMessage());
        if (failure.kind() == OAuthException.Kind.UNTRUSTED || failure.code().equals("invalid_grant")) {
            dead.increment();
            store.removeUnlessChanged(seen);
            return store.find(seen.id());
        }
        failed.increment();
        store.release(seen, holder);
        throw new HttpError(502, "UpstreamFailure", failure.getMessage() + " You are still signed in. Try again.");
    }

    /** The new tokens are nowhere else, so a short outage of the database is waited out. */
    private void save(Session seen, Grant grant) {
        long deadline = System.nanoTime() + MAX_SAVE_TIME.toNanos();
        for (int failures = 1; ; failures++) {
            try {
                store.save(seen, grant);
                return;
            } catch (StorageException e) {
                if (System.nanoTime() - deadline > 0 || !stop.pause(PAUSES.after(failures))) {
                    throw e;
                }
            }
        }
    }

    private void extend(Session session, String holder) {
        try {
            store.extend(session, holder);
        } catch (StorageException e) {
            LOG.debug("A lease was not extended: {}", Supervisor.describe(e));
        }
    }

    private static HttpError notNow() {
        return HttpError.unavailable(
                "Your server has not renewed this session yet. You are still signed in. Try again.");
    }

    @Override
    public void close() {
        stop.raise();
        heartbeats.shutdown();
    }
}

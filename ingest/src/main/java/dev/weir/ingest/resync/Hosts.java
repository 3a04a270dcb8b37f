package dev.weir.ingest.resync;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.storage.postgres.Database;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the calls to each host within bounds: how many at once, how often, and none while it is paused. */
public final class Hosts {
    private static final Logger LOG = LoggerFactory.getLogger(Hosts.class);
    private static final Backoff PAUSES = new Backoff(Duration.ofSeconds(3), Duration.ofMinutes(10));
    private static final int CALLS_AT_ONCE = 4;
    private static final int TRUSTED_CALLS_AT_ONCE = 16;

    /** Ten calls a second: what Bluesky's PDS allows one address, for calls other than {@code getRepo}. */
    private static final Duration PACE = Duration.ofMillis(100);

    private final Database database;
    private final Repositories repositories;
    private final Map<String, Host> hosts = new HashMap<>();

    private static final class Host {
        int calls;
        int failures;
        Instant nextCall = Instant.EPOCH;
        Instant pausedUntil = Instant.EPOCH;
        String problem = "";
    }

    public Hosts(Database database, Repositories repositories) {
        this.database = database;
        this.repositories = repositories;
        database.call(FetchQueue::pausedHosts).forEach(pause -> {
            host(pause.host()).pausedUntil = pause.until();
            host(pause.host()).problem = pause.problem();
        });
    }

    /** What a PDS is known by: the same for every spelling of its address. */
    static String nameOf(URI pds) {
        int port = pds.getPort() == 443 ? -1 : pds.getPort();
        return (pds.getScheme() + "://" + pds.getHost()).toLowerCase(Locale.ROOT) + (port < 0 ? "" : ":" + port);
    }

    /** Takes a turn if there is one. It must be given back with {@link #leave}. */
    synchronized boolean tryEnter(String name) {
        Host host = host(name);
        Instant now = Instant.now();
        boolean isTrusted =
                name.equals(FetchQueue.UNLOCATED) || repositories.http().trusts(URI.create(name));
        if (host.calls >= (isTrusted ? TRUSTED_CALLS_AT_ONCE : CALLS_AT_ONCE)
                || now.isBefore(host.nextCall)
                || now.isBefore(host.pausedUntil)) {
            return false;
        }
        host.calls++;
        host.nextCall = isTrusted ? now : now.plus(PACE);
        return true;
    }

    /** Waits for a turn, unless the host is paused for longer than {@code patience}. */
    void enter(String name, Duration patience, StopSignal stop) throws FetchException {
        while (!tryEnter(name)) {
            synchronized (this) {
                Host host = host(name);
                if (stop.isRaised() || host.pausedUntil.isAfter(Instant.now().plus(patience))) {
                    throw new FetchException(
                            name + " is left alone until " + Datetimes.format(host.pausedUntil) + ": " + host.problem);
                }
            }
            stop.pause(Duration.ofMillis(10));
        }
    }

    synchronized void leave(String name) {
        host(name).calls--;
    }

    HostClient client(URI pds) {
        return new HostClient(
                repositories.http(),
                pds,
                repositories.limits(),
                wait -> pause(nameOf(pds), wait, "its rate limit is used up"));
    }

    synchronized void succeeded(String name) {
        host(name).failures = 0;
    }

    /**
     * Pauses a host that wants fewer calls, or that does not answer.
     *
     * @param isFirstAttempt an account that keeps failing says nothing new about its host, and must not hold up the others
     */
    void failed(String name, FetchException failure, boolean isFirstAttempt) {
        if (failure.kind() == FetchException.Kind.RATE_LIMITED
                || (failure.kind() == FetchException.Kind.HOST && isFirstAttempt)) {
            Duration wait = failure.waitAsked();
            synchronized (this) {
                Host host = host(name);
                if (wait.isZero() && !Instant.now().isBefore(host.pausedUntil)) { // calls that fail together count once
                    wait = PAUSES.after(++host.failures);
                    LOG.warn("{} gets no calls for {} s: {}", name, wait.toSeconds() + 1, failure.getMessage());
                }
            }
            pause(name, wait, failure.getMessage());
        }
    }

    private void pause(String name, Duration wait, String problem) {
        Instant until = Instant.now().plus(wait);
        synchronized (this) {
            Host host = host(name);
            host.pausedUntil = Collections.max(List.of(host.pausedUntil, until));
            host.problem = problem;
        }
        database.run(sql -> FetchQueue.pause(sql, new FetchQueue.PausedHost(name, until, problem)));
    }

    /** Drops the hosts that have been idle for a while. */
    synchronized void tidy() {
        Instant longAgo = Instant.now().minus(PAUSES.longest());
        hosts.values()
                .removeIf(host ->
                        host.calls == 0 && host.nextCall.isBefore(longAgo) && host.pausedUntil.isBefore(longAgo));
    }

    private Host host(String name) {
        return hosts.computeIfAbsent(name, unused -> new Host());
    }
}

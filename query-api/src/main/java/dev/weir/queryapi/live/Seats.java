package dev.weir.queryapi.live;

import static java.util.Objects.requireNonNull;

import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.clients.Proxies;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Limit;
import dev.weir.queryapi.http.Request;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts subscriptions against their limits. */
public final class Seats {
    private final SubscriptionLimits limits;
    private final Proxies proxies;
    private final Counter refusals;
    private final Map<InetAddress, Integer> byClient = new HashMap<>();
    private int taken;

    public Seats(SubscriptionLimits limits, Proxies proxies, MeterRegistry registry) {
        this.limits = limits;
        this.proxies = proxies;
        refusals = Limit.SUBSCRIPTIONS.counter(registry, ApiLimits.PORT);
        Gauge.builder("weir.subscriptions.open", this::taken)
                .description("Open subscriptions")
                .register(registry);
    }

    private synchronized int taken() {
        return taken;
    }

    /** Null for one that has no limit of its own, as it has no rate limit. */
    @Nullable
    InetAddress clientOf(Request request) {
        return proxies.limitedClient(requireNonNull(request.peer()), request);
    }

    /** Throws an {@link HttpError} unless the client could have a seat now. */
    synchronized void requireRoom(@Nullable InetAddress client) {
        if (client != null && byClient.getOrDefault(client, 0) >= limits.perClient()) {
            refusals.increment();
            throw new HttpError(
                    429,
                    "RateLimitExceeded",
                    "A client may have " + limits.perClient() + " subscriptions at once. Close one first.");
        } else if (taken >= limits.total()) {
            refusals.increment();
            throw HttpError.unavailable(
                    "The server has " + limits.total() + " subscriptions, which is its limit. Try again.");
        }
    }

    /** Returns what gives the seat back. */
    synchronized Runnable take(@Nullable InetAddress client) {
        requireRoom(client);
        count(client, 1);
        return () -> count(client, -1);
    }

    private synchronized void count(@Nullable InetAddress client, int change) {
        taken += change;
        if (client != null) {
            byClient.merge(client, change, (had, more) -> had + more == 0 ? null : had + more);
        }
    }
}

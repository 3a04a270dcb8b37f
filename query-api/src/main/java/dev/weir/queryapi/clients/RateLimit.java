package dev.weir.queryapi.clients;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import io.micrometer.core.instrument.Counter;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each client a minute's worth of requests, which refills evenly. Its headers are those that a PDS sends. */
public final class RateLimit {
    /** For {@code Access-Control-Expose-Headers}. */
    public static final String HEADERS =
            "RateLimit-Limit, RateLimit-Remaining, RateLimit-Reset, RateLimit-Policy, Retry-After";

    private static final Logger LOG = LoggerFactory.getLogger(RateLimit.class);
    private static final Duration WINDOW = Duration.ofMinutes(1);

    /** A client takes some 400 bytes, so they all take a twentieth of the heap. */
    private static final long MAX_CLIENTS = Runtime.getRuntime().maxMemory() / 8192;

    private final int perMinute;
    private final Proxies proxies;
    private final Counter refusals;
    private final AtomicBoolean hasWarned = new AtomicBoolean();

    /** A bucket that has rested for the window is full, and so is the same as none. */
    private final Cache<InetAddress, Bucket> buckets = Caffeine.newBuilder()
            .maximumSize(MAX_CLIENTS)
            .expireAfterAccess(WINDOW)
            .executor(Runnable::run)
            .build();

    /** A limit of 0 is none. */
    public RateLimit(int perMinute, Proxies proxies, Counter refusals) {
        this.perMinute = perMinute;
        this.proxies = proxies;
        this.refusals = refusals;
    }

    /**
     * Counts a request, and returns the headers for its answer.
     *
     * @throws HttpError if the client has none left
     */
    public Map<String, String> admit(Request request, InetAddress peer) {
        if (perMinute == 0) {
            return Map.of();
        }
        if (!proxies.includes(peer)
                && !request.headers().getOrDefault("x-forwarded-for", "").isEmpty()) {
            warnOfProxy(peer);
        }
        InetAddress client = proxies.limitedClient(peer, request);
        if (client == null) {
            return Map.of();
        }
        ConsumptionProbe probe = buckets.get(client, unused -> newBucket()).tryConsumeAndReturnRemaining(1);
        Map<String, String> headers = Map.of(
                "RateLimit-Limit", Integer.toString(perMinute),
                "RateLimit-Remaining", Long.toString(probe.getRemainingTokens()),
                "RateLimit-Reset",
                        Long.toString(Instant.now().getEpochSecond() + seconds(probe.getNanosToWaitForReset())),
                "RateLimit-Policy", perMinute + ";w=" + WINDOW.toSeconds());
        if (probe.isConsumed()) {
            return headers;
        }
        refusals.increment();
        long wait = seconds(probe.getNanosToWaitForRefill());
        throw new HttpError(
                        429,
                        "RateLimitExceeded",
                        "A client may make " + perMinute + " requests a minute. Try again in " + wait + " s.")
                .withHeaders(headers)
                .withHeaders(Map.of("Retry-After", Long.toString(wait)));
    }

    private Bucket newBucket() {
        return Bucket.builder()
                .addLimit(limit -> limit.capacity(perMinute).refillGreedy(perMinute, WINDOW))
                .withNanosecondPrecision() // which is also the clock that is never set back
                .build();
    }

    private static long seconds(long nanos) {
        return Duration.ofNanos(nanos - 1).toSeconds() + 1;
    }

    /** Once, and only of an address that the operator's own proxy is likely to have. */
    private void warnOfProxy(InetAddress peer) {
        if ((peer.isLoopbackAddress() || peer.isSiteLocalAddress()) && !hasWarned.getAndSet(true)) {
            LOG.warn(
                    "{} sends X-Forwarded-For, which is ignored. If it is your proxy, name it with --trusted-proxy, so"
                            + " that each of its clients has a rate limit of its own.",
                    peer.getHostAddress());
        }
    }
}

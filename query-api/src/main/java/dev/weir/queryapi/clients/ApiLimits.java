package dev.weir.queryapi.clients;

import dev.weir.queryapi.http.HttpLimits;
import java.time.Duration;
import java.util.List;

/**
 * The limits of the public port that an operator can set.
 *
 * @param requestsPerMinute of one client; 0 for no limit
 * @param drainDelay how long the port goes on serving after a stop has made it unready
 */
public record ApiLimits(
        int connections,
        Duration idleTime,
        Duration clientTime,
        Duration statementTime,
        int requestsPerMinute,
        Proxies proxies,
        Duration drainDelay) {
    /** The label of the public port in metrics. */
    public static final String PORT = "api";

    public static final ApiLimits USUAL = new ApiLimits(
            4096,
            HttpLimits.USUAL_IDLE_TIME,
            Duration.ofSeconds(10),
            Duration.ofSeconds(10),
            1200,
            new Proxies(List.of()),
            Duration.ZERO);

    private static final Duration QUEUE_TIME = Duration.ofSeconds(2);

    public HttpLimits http() {
        return new HttpLimits(connections, idleTime, clientTime, QUEUE_TIME, QUEUE_TIME.plus(statementTime));
    }
}

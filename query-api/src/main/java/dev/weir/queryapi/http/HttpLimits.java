package dev.weir.queryapi.http;

import java.time.Duration;

/**
 * What one port allows.
 *
 * @param idleTime how long a connection may be silent between requests
 * @param clientTime how long a request may take to arrive, and how long an answer may stand unread
 * @param queueTime how long a request may wait for a worker
 * @param drainTime how long the requests in hand may take when the port closes
 */
public record HttpLimits(
        int connections, Duration idleTime, Duration clientTime, Duration queueTime, Duration drainTime) {
    /** Room for a hundred of the longest AT-URIs. */
    public static final int MAX_LINE_BYTES = 128 * 1024;

    public static final int MAX_HEADER_BYTES = 32 * 1024;
    static final int MAX_HEADERS = 100;
    static final int MAX_PARAMETERS = 1024;
    static final int MAX_QUEUED_REQUESTS = 1024;

    /** Longer than the minute for which proxies commonly keep an idle connection, so that they close it first. */
    public static final Duration USUAL_IDLE_TIME = Duration.ofSeconds(75);

    /** For a port whose clients are few and known, and may be slow. */
    public static final HttpLimits PRIVATE = new HttpLimits(
            1024, USUAL_IDLE_TIME, BlockingWrites.STALL_LIMIT, Duration.ofSeconds(10), Duration.ofSeconds(2));

    /** The bytes that slow clients may make a port hold, and again those that its queue may. */
    static long memory() {
        return Runtime.getRuntime().maxMemory() / 10;
    }
}

package dev.weir.queryapi.http;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Locale;

/** The limits at which a port refuses something. The names are public, as labels of a metric. */
public enum Limit {
    REQUEST_LINE,
    HEADERS,
    BODY,
    CONNECTIONS,
    IDLE,
    SLOW_REQUEST,
    SLOW_ANSWER,
    MEMORY,
    OVERLOAD,
    STATEMENT_TIME,
    RATE,
    SUBSCRIPTIONS;

    /** The same counter at each call. */
    public Counter counter(MeterRegistry registry, String port) {
        return Counter.builder("weir.limit.refusals")
                .description("Requests and connections that a limit ended")
                .tags("port", port, "limit", name().toLowerCase(Locale.ROOT))
                .register(registry);
    }
}

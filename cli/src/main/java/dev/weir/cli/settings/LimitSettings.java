package dev.weir.cli.settings;

import dev.weir.atproto.http.AddressRange;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.clients.Proxies;
import java.time.Duration;
import java.util.List;

/** The options that set the limits of the public port. */
final class LimitSettings {
    private static final ApiLimits USUAL = ApiLimits.USUAL;
    private static final int MAX_COUNT = 100_000_000;

    private static final Option<AddressRange> TRUSTED_PROXY = new Option<>(
            "--trusted-proxy",
            Option.Kind.REPEATABLE,
            "CIDR",
            AddressRange::parse,
            "The address or range of a proxy whose X-Forwarded-For is believed. Repeatable. Default: none.");
    private static final Option<Integer> RATE_LIMIT = Option.single(
            "--rate-limit",
            "N",
            text -> text.equalsIgnoreCase("off") ? 0 : (int) Parsers.whole(text, 0, MAX_COUNT),
            "Requests a minute for each client; 0 for no limit. Default: " + USUAL.requestsPerMinute() + ".");
    private static final Option<Integer> MAX_CONNECTIONS = Option.single(
            "--max-connections",
            "N",
            text -> (int) Parsers.whole(text, 1, MAX_COUNT),
            "Open connections to the API. Default: " + USUAL.connections() + ".");
    private static final Option<Duration> IDLE_TIMEOUT =
            time("--idle-timeout", 1, "How long a connection may be silent between requests.", USUAL.idleTime());
    private static final Option<Duration> CLIENT_TIMEOUT = time(
            "--client-timeout",
            1,
            "How long a request may take to arrive, and an answer may stand unread.",
            USUAL.clientTime());
    private static final Option<Duration> STATEMENT_TIMEOUT =
            time("--statement-timeout", 1, "How long a statement of a query may run.", USUAL.statementTime());
    private static final Option<Duration> DRAIN_DELAY = time(
            "--drain-delay",
            0,
            "How long the API still serves after SIGTERM has turned /ready to 503.",
            USUAL.drainDelay());

    static final List<Option<?>> OPTIONS = List.of(
            TRUSTED_PROXY, RATE_LIMIT, MAX_CONNECTIONS, IDLE_TIMEOUT, CLIENT_TIMEOUT, STATEMENT_TIMEOUT, DRAIN_DELAY);

    private LimitSettings() {}

    private static Option<Duration> time(String name, int leastSeconds, String meaning, Duration usual) {
        return Option.single(
                name,
                "TIME",
                text -> Parsers.time(text, leastSeconds),
                meaning + " Default: " + usual.toSeconds() + "s.");
    }

    static ApiLimits read(Given given) {
        return new ApiLimits(
                given.find(MAX_CONNECTIONS).orElse(USUAL.connections()),
                given.find(IDLE_TIMEOUT).orElse(USUAL.idleTime()),
                given.find(CLIENT_TIMEOUT).orElse(USUAL.clientTime()),
                given.find(STATEMENT_TIMEOUT).orElse(USUAL.statementTime()),
                given.find(RATE_LIMIT).orElse(USUAL.requestsPerMinute()),
                new Proxies(given.all(TRUSTED_PROXY)),
                given.find(DRAIN_DELAY).orElse(USUAL.drainDelay()));
    }
}

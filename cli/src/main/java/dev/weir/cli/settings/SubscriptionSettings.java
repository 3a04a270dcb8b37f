package dev.weir.cli.settings;

import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.queryapi.live.SubscriptionLimits;
import java.util.List;

/** The options that limit subscriptions. */
final class SubscriptionSettings {
    private static final int MAX_COUNT = 10_000_000;

    private static final Option<Integer> TOTAL = Option.single(
            "--max-subscriptions",
            "N",
            text -> (int) Parsers.whole(text, 0, MAX_COUNT),
            "Open subscriptions to queries. Each is also a connection. Default: " + SubscriptionLimits.USUAL.total()
                    + ".");
    private static final Option<Integer> PER_CLIENT = Option.single(
            "--max-client-subscriptions",
            "N",
            text -> (int) Parsers.whole(text, 1, MAX_COUNT),
            "Open subscriptions of one client. Default: " + SubscriptionLimits.USUAL.perClient() + ".");

    static final List<Option<?>> OPTIONS = List.of(TOTAL, PER_CLIENT);

    private SubscriptionSettings() {}

    static SubscriptionLimits read(Given given) {
        return new SubscriptionLimits(
                given.find(TOTAL).orElse(SubscriptionLimits.USUAL.total()),
                given.find(PER_CLIENT).orElse(SubscriptionLimits.USUAL.perClient()));
    }
}

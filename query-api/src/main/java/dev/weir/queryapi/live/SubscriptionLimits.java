package dev.weir.queryapi.live;

/** How many subscriptions one process serves, in all and for one client. */
public record SubscriptionLimits(int total, int perClient) {
    /** It leaves a quarter of the usual number of connections for queries. */
    public static final SubscriptionLimits USUAL = new SubscriptionLimits(3000, 100);
}

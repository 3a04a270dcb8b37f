package dev.weir.oauth.client;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.queryapi.service.Origins;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Sends calls while their host has less than its share of them, so that a slow one cannot have all of sign-in's workers. */
public final class HostShares implements Sender {
    public static final int PER_HOST = 24;

    private final Sender sender;
    private final Map<String, Integer> underWay = new ConcurrentHashMap<>();

    public HostShares(Sender sender) {
        this.sender = sender;
    }

    @Override
    public HttpReply send(HttpCall call, GuardedHttpClient.Limits limits) throws IOException {
        String host = Origins.of(call.url());
        int place = underWay.merge(host, 1, Integer::sum);
        try {
            if (place > PER_HOST) {
                throw new IOException(PER_HOST + " calls to it are still unanswered");
            }
            return sender.send(call, limits);
        } finally {
            underWay.computeIfPresent(host, (same, count) -> count == 1 ? null : count - 1);
        }
    }
}

package dev.weir.oauth.client;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import java.io.IOException;

/** As {@link GuardedHttpClient#send}. */
@FunctionalInterface
public interface Sender {
    HttpReply send(HttpCall call, GuardedHttpClient.Limits limits) throws IOException;
}

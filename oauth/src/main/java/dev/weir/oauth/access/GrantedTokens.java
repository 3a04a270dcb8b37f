package dev.weir.oauth.access;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.viewers.ViewerTokens;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** Asks the viewer's PDS for a service token, and only for a call that the viewer has granted. */
public record GrantedTokens(Accounts accounts) implements ViewerTokens {
    private static final Pattern TOKEN = Pattern.compile("[!-~]+");
    private static final int MAX_BYTES = 8192;

    @Override
    public Optional<String> find(Request request, String audience, Nsid method, Duration patience) {
        try {
            Account account = accounts.require(request);
            if (patience.toMillis() == 0 || !ScopeSet.parse(account.scope()).allowsCall(method.value(), audience)) {
                return Optional.empty();
            }
            URI url =
                    Urls.withParameter(Urls.xrpc(account.pds(), "com.atproto.server.getServiceAuth"), "aud", audience);
            HttpReply reply = account.call(
                    HttpCall.get(Urls.withParameter(url, "lxm", method)),
                    new GuardedHttpClient.Limits(MAX_BYTES, patience));
            return Optional.of(reply.json().path("token").asText(""))
                    .filter(token ->
                            reply.status() == 200 && TOKEN.matcher(token).matches());
        } catch (HttpError | IOException e) { // the service is then called as by a stranger
            return Optional.empty();
        }
    }
}

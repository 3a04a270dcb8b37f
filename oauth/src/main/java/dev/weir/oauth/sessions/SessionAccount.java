package dev.weir.oauth.sessions;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.oauth.access.Account;
import dev.weir.oauth.client.OAuthClient;
import dev.weir.oauth.store.Session;
import java.io.IOException;
import java.net.URI;
import java.util.function.UnaryOperator;

/** Acts with one session's grant, for the length of one request. */
final class SessionAccount implements Account {
    private final OAuthClient client;
    private final UnaryOperator<Session> renewal;
    private final URI pds;
    private Session session;

    SessionAccount(Session session, OAuthClient client, UnaryOperator<Session> renewal) {
        this.session = session;
        this.client = client;
        this.renewal = renewal;
        pds = session.identity().pds();
    }

    @Override
    public Did did() {
        return session.identity().did();
    }

    @Override
    public String scope() {
        return session.grant().tokens().scope();
    }

    @Override
    public URI pds() {
        return pds;
    }

    @Override
    public HttpReply call(HttpCall call, GuardedHttpClient.Limits limits) throws IOException {
        if (session.grant().tokens().isStale()) {
            session = renewal.apply(session);
        }
        HttpReply reply = send(call, limits);
        if (OAuthClient.refusesToken(reply)) { // it may be that another request's refresh has ended it
            session = renewal.apply(session);
            reply = send(call, limits);
        }
        return reply;
    }

    /** A refresh may find that the account has moved to another PDS of the same authorization server. */
    private HttpReply send(HttpCall call, GuardedHttpClient.Limits limits) throws IOException {
        String base = Urls.join(pds, "/").toString();
        String url = call.url().toString();
        if (!url.startsWith(base)) {
            throw new IllegalArgumentException("An account's token goes only to its PDS, and not to "
                    + call.url().getAuthority());
        }
        URI current = Urls.join(session.identity().pds(), url.substring(base.length() - 1));
        return client.call(session.grant(), new HttpCall(call.method(), current, call.headers(), call.body()), limits);
    }
}

package dev.weir.oauth.signin;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.oauth.client.Grant;
import dev.weir.oauth.client.OAuthClient;
import dev.weir.oauth.client.OAuthException;
import dev.weir.oauth.sessions.Sessions;
import dev.weir.oauth.site.CookieJar;
import dev.weir.oauth.site.Site;
import dev.weir.oauth.store.Pending;
import dev.weir.oauth.store.PendingStore;
import dev.weir.oauth.store.UnreadableException;
import dev.weir.oauth.store.Wish;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code /oauth/callback}: the second half of a sign-in, when the browser comes back from its server.
 *
 * @param listener hears of each account that has signed in
 */
public record Callback(
        Site site,
        PendingStore store,
        CookieJar jar,
        OAuthClient client,
        Sessions sessions,
        Departure departure,
        Outcomes outcomes,
        Consumer<Did> listener) {
    private static final Logger LOG = LoggerFactory.getLogger(Callback.class);

    public Response handle(Request request) {
        request.requireMethod("GET");
        String state = request.find("state").orElse("");
        Pending pending = find(state);
        if (pending == null) {
            return outcomes.expired();
        } else if (!jar.binding(request).map(Randoms::hash).equals(Optional.of(pending.binding()))) {
            return pending.origin().equals(site.originOf(request))
                    ? outcomes.inOtherBrowser(pending.wish())
                    : moveTo(pending.origin(), request);
        } else if (!store.useUp(state)) {
            return outcomes.expired();
        }
        try {
            return finish(request, pending);
        } catch (OAuthException e) {
            return outcomes.failed(pending.wish(), e);
        }
    }

    private @Nullable Pending find(String state) {
        try {
            return store.find(state).orElse(null);
        } catch (UnreadableException e) {
            LOG.warn(
                    "A sign-in cannot be finished, because {}. Do all instances have the same secret file?",
                    e.getMessage());
            return null;
        }
    }

    /** A sign-in that began at localhost comes back to 127.0.0.1, where the browser has other cookies. */
    private Response moveTo(String origin, Request request) {
        URI url = URI.create(origin + site.link(Site.CALLBACK));
        for (String name : List.of("state", "iss", "code", "error", "error_description")) {
            for (String value : request.all(name)) {
                url = Urls.withParameter(url, name, value);
            }
        }
        return Html.redirect(302, url.toString());
    }

    private Response finish(Request request, Pending pending) throws OAuthException {
        URI issuer = pending.party().server().issuer();
        String sender = request.find("iss").orElse("");
        if (!sender.equals(issuer.toString())) {
            throw new OAuthException(
                    OAuthException.Kind.UNTRUSTED,
                    "It began at " + issuer + ", but the answer names the issuer " + Quoting.quote(sender) + ".");
        }
        Wish wish = pending.wish();
        String error = request.find("error").orElse("");
        if (wish.isSilent() && Departure.NEEDS_VIEWER.contains(error)) {
            return departure.begin(request, wish.aloud());
        } else if (error.equals("access_denied")) {
            return outcomes.denied(wish);
        } else if (!error.isEmpty()) {
            throw OAuthException.refusal(
                    issuer, error, request.find("error_description").orElse(""));
        }
        Grant grant = client.redeem(
                pending.party(),
                request.require("code", code -> code),
                pending.verifier(),
                pending.redirectUri(),
                pending.expected());
        String cookie = sessions.begin(request, grant, pending.apps(), wish.page());
        outcomes.noteSuccess();
        tell(grant.identity().did());
        return Html.redirect(302, wish.page().value()).withHeader("Set-Cookie", cookie);
    }

    private void tell(Did did) {
        try {
            listener.accept(did);
        } catch (RuntimeException e) {
            LOG.warn("{} has signed in, but what follows a sign-in has failed: {}", did, Supervisor.describe(e));
        }
    }
}

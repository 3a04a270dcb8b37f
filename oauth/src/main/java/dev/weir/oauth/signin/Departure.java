package dev.weir.oauth.signin;

import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.oauth.client.ClientKeys;
import dev.weir.oauth.client.Discovery;
import dev.weir.oauth.client.OAuthClient;
import dev.weir.oauth.client.OAuthException;
import dev.weir.oauth.client.Party;
import dev.weir.oauth.sessions.Sessions;
import dev.weir.oauth.site.CookieJar;
import dev.weir.oauth.site.Site;
import dev.weir.oauth.store.Pending;
import dev.weir.oauth.store.PendingStore;
import dev.weir.oauth.store.Session;
import dev.weir.oauth.store.Wish;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import java.net.URI;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The first half of a sign-in: it finds the viewer's server, tells it what is wanted, and sends the browser there. */
public record Departure(
        Site site,
        Needs needs,
        Discovery discovery,
        OAuthClient client,
        ClientKeys keys,
        PendingStore pending,
        Sessions sessions,
        CookieJar jar) {
    /** The errors by which a server says that it cannot go on without the viewer. */
    static final Set<String> NEEDS_VIEWER =
            Set.of("login_required", "consent_required", "interaction_required", "account_selection_required");

    private static final Logger LOG = LoggerFactory.getLogger(Departure.class);

    /** One way to ask for the same rights. */
    private record Wording(String clientId, String scope) {}

    Response begin(Request request, Wish wish) throws OAuthException {
        Discovery.Target target = discovery.find(wish.account());
        List<String> apps = appsOf(wish, sessions.find(request).filter(session -> mayBeOf(target, session)));
        try {
            return begin(request, wish, target, apps);
        } catch (OAuthException e) {
            if (!wish.isSilent() || e.kind() != OAuthException.Kind.REFUSED) {
                throw e;
            }
            return begin(request, wish.aloud(), target, apps);
        }
    }

    /** A browser has one grant, so that of a second app must do for the first as well. */
    static List<String> appsOf(Wish wish, Optional<Session> earlier) {
        return Stream.concat(earlier.stream().flatMap(session -> session.apps().stream()), Stream.of(wish.app()))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    private static boolean mayBeOf(Discovery.Target target, Session session) {
        return target.identity() == null
                ? target.server()
                        .issuer()
                        .equals(session.grant().party().server().issuer())
                : target.identity().did().equals(session.identity().did());
    }

    private Response begin(Request request, Wish wish, Discovery.Target target, List<String> apps)
            throws OAuthException {
        Iterator<Wording> wordings = wordings(apps).iterator();
        while (true) {
            try {
                return push(request, wish, target, apps, wordings.next());
            } catch (OAuthException e) {
                if (!e.code().equals("invalid_scope") || !wordings.hasNext()) {
                    throw e;
                }
                LOG.debug("Asking again in other words: {}", e.getMessage());
            }
        }
    }

    /** A server may remember the metadata from before an app changed, or fail to find a permission set. */
    private List<Wording> wordings(List<String> apps) {
        String edition = Sha256.hex(needs.all()).substring(0, 8);
        return Stream.of(needs.asked(apps), needs.singles(apps))
                .map(ScopeSet::toString)
                .distinct()
                .flatMap(scope -> Stream.of(site.clientId(scope), site.clientIdOfEdition(edition))
                        .limit(site.isConfidential() ? 2 : 1)
                        .map(clientId -> new Wording(clientId, scope)))
                .toList();
    }

    private Response push(Request request, Wish wish, Discovery.Target target, List<String> apps, Wording wording)
            throws OAuthException {
        String state = Randoms.next();
        String verifier = Randoms.next();
        Party party = Party.begin(target.server(), wording.clientId(), site.isConfidential() ? keys.currentId() : null);
        Map<String, String> form =
                new HashMap<>(Map.of("state", state, "scope", wording.scope(), "redirect_uri", site.redirectUri()));
        if (target.hint() != null) {
            form.put("login_hint", target.hint().value());
        }
        if (wish.isSilent()) {
            form.put("prompt", "none");
        }
        URI consent = client.authorize(party, verifier, form);

        String binding = jar.binding(request).orElseGet(Randoms::next); // another tab may have begun one
        Did expected = target.identity() == null ? null : target.identity().did();
        pending.add(
                state,
                new Pending(
                        wish,
                        apps,
                        party,
                        expected,
                        verifier,
                        site.redirectUri(),
                        Randoms.hash(binding),
                        site.originOf(request)));
        return Html.redirect(302, consent.toString())
                .withHeader("Set-Cookie", jar.setBinding(binding, PendingStore.LIFE));
    }
}

package dev.weir.oauth.signin;

import dev.weir.atproto.scopes.ScopeSummary;
import dev.weir.oauth.client.OAuthException;
import dev.weir.oauth.pages.Pages;
import dev.weir.oauth.pages.SignInPage;
import dev.weir.oauth.sessions.Sessions;
import dev.weir.oauth.site.OriginGuard;
import dev.weir.oauth.site.ReturnAddress;
import dev.weir.oauth.site.Site;
import dev.weir.oauth.store.Session;
import dev.weir.oauth.store.Wish;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.util.List;
import java.util.Optional;

/** {@code /oauth/login}: begins a sign-in, or asks for an account to begin it with. */
public record Login(
        Site site,
        OriginGuard guard,
        Needs needs,
        Sessions sessions,
        Departure departure,
        Pages pages,
        Outcomes outcomes) {
    private static final int MAX_ACCOUNT_LENGTH = 2048;

    public Response handle(Request request) {
        request.requireRead();
        if (!site.canSignIn()) {
            throw HttpError.unavailable(
                    "Servers sign people in only to https sites, and to 127.0.0.1. The operator must change --public-url, which is "
                            + site.url() + ".");
        }
        Optional<Session> session = sessions.find(request);
        Wish wish = read(request, session);
        boolean isNamed = !request.find("handle").orElse("").isBlank() || (wish.isSilent() && session.isPresent());
        if (!isNamed || !guard.allowsSignIn(request)) {
            return form(200, wish, session, "");
        }
        try {
            return departure.begin(request, wish);
        } catch (OAuthException e) {
            return form(outcomes.note(e), wish, session, e.getMessage());
        }
    }

    private Wish read(Request request, Optional<Session> session) {
        List<String> apps = needs.names();
        String account = request.find("handle")
                .filter(text -> !text.isBlank())
                .or(() -> session.map(found -> found.identity().name()))
                .orElse("");
        String prompt = request.find("prompt").orElse("");
        if (account.length() > MAX_ACCOUNT_LENGTH) {
            throw HttpError.badParameter("handle", "is longer than " + MAX_ACCOUNT_LENGTH + " characters");
        } else if (!prompt.isEmpty() && !prompt.equals("none")) {
            throw HttpError.badParameter("prompt", "can only be none");
        }
        return new Wish(
                request.find("app", needs::nameOf).orElse(apps.size() == 1 ? apps.get(0) : ""),
                account,
                request.find("return", text -> ReturnAddress.parse(text, guard.origins()))
                        .orElse(new ReturnAddress(site.link(Site.ACCOUNT))),
                !prompt.isEmpty());
    }

    private Response form(int status, Wish wish, Optional<Session> session, String problem) {
        List<String> apps = Departure.appsOf(wish, session);
        return pages.signIn(
                status,
                new SignInPage(
                        site.link(Site.LOGIN),
                        wish,
                        apps.stream().filter(name -> !name.equals(wish.app())).toList(),
                        ScopeSummary.of(needs.singles(apps)),
                        problem));
    }
}

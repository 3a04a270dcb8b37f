package dev.weir.oauth.signin;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.scopes.ScopeSummary;
import dev.weir.oauth.pages.AccountPage;
import dev.weir.oauth.pages.Link;
import dev.weir.oauth.pages.Notice;
import dev.weir.oauth.pages.Pages;
import dev.weir.oauth.sessions.Sessions;
import dev.weir.oauth.site.ReturnAddress;
import dev.weir.oauth.site.Site;
import dev.weir.oauth.store.Session;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import dev.weir.queryapi.service.Origins;
import java.net.URI;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** Shows a session to a program or a person, and ends it. */
public record SessionRoutes(Site site, Origins origins, Needs needs, Sessions sessions, Pages pages) {
    /** {@code /oauth/session}. */
    public Response describe(Request request) {
        request.requireRead();
        Optional<String> app = request.find("app", needs::nameOf);
        return Response.after(sessions.checked(request), () -> describe(sessions.requireSession(request), app))
                .withHeader("Cache-Control", "no-store");
    }

    private Response describe(Session session, Optional<String> app) {
        MapValue.Builder json = MapValue.builder()
                .put("did", session.identity().did().value())
                .put("handle", session.identity().handle().value())
                .put("scope", session.grant().tokens().scope())
                .put("apps", texts(session.apps()))
                .put(
                        "expiresAt",
                        session.expiresAt().truncatedTo(ChronoUnit.SECONDS).toString());
        app.ifPresent(name -> json.put("missing", texts(needs.missing(name, session.grant()))));
        return Response.json(200, json.build());
    }

    private static List<Value.Text> texts(List<?> items) {
        return items.stream().map(item -> new Value.Text(item.toString())).toList();
    }

    /** {@code /oauth/account}. */
    public Response show(Request request) {
        request.requireRead();
        return Response.after(
                sessions.checked(request),
                () -> pages.orNotice(
                        () -> sessions.find(request).map(this::accountOf).orElseGet(this::signedOut)));
    }

    private Response accountOf(Session session) {
        return pages.account(new AccountPage(
                session.identity(),
                session.apps(),
                ScopeSummary.of(ScopeSet.parse(session.grant().tokens().scope())),
                session.apps().stream()
                        .filter(name -> !needs.missing(name, session.grant()).isEmpty())
                        .map(name -> new Link(name, site.signInLink(name, "")))
                        .toList(),
                session.expiresAt(),
                Urls.withParameter(URI.create(site.link(Site.LOGOUT)), "return", site.link(Site.ACCOUNT))
                        .toString()));
    }

    private Response signedOut() {
        List<Link> links = needs.names().stream()
                .map(name -> new Link("Sign in to " + name, site.signInLink(name, "")))
                .toList();
        return pages.notice(
                200,
                new Notice("You are signed out", "This site can do nothing in your name from this browser.", links));
    }

    /** {@code /oauth/logout}. A link to it only leads to the button, or any site could sign a viewer out. */
    public Response signOut(Request request) {
        if (request.method().equals("GET")) {
            return Html.redirect(302, site.link(Site.ACCOUNT));
        }
        request.requireMethod("POST");
        return sessions.end(
                request,
                request.find("return", text -> ReturnAddress.parse(text, origins))
                        .map(page -> Html.redirect(303, page.value()))
                        .orElseGet(() -> Response.json(200, MapValue.builder().build())));
    }
}

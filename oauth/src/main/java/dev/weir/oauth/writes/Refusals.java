package dev.weir.oauth.writes;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.scopes.Scope;
import dev.weir.oauth.site.Site;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.net.URI;

/** The refusals that Weir makes before it asks the PDS. */
final class Refusals {
    private Refusals() {}

    static HttpError notAllowed(String message) {
        return new HttpError(403, "WriteNotAllowed", message);
    }

    static HttpError invalidRecord(String problem) {
        return new HttpError(400, "InvalidRecord", "The record is not valid: " + problem);
    }

    static HttpError tooLarge(String what, long limit) {
        return new HttpError(413, "PayloadTooLarge", what + " may have " + limit + " bytes");
    }

    /** It has the name that a PDS gives it, and two more fields for a client to act on. */
    static Response missingScope(Scope scope, LiveApp app, Site site, Request request) {
        // A sign-in sets its cookie for the host name at which it began, which must be the one that the client calls.
        String login = Urls.withParameter(
                        URI.create(site.originOf(request) + site.link(Site.LOGIN)),
                        "app",
                        app.plan().name())
                .toString();
        return Response.json(
                403,
                MapValue.builder()
                        .put("error", "ScopeMissingError")
                        .put("message", "The account has not granted " + scope + ". To ask for it, open " + login)
                        .putText("scope", scope)
                        .put("login", login)
                        .build());
    }
}

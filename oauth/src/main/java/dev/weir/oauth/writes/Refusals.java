package dev.weir.oauth.writes;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.scopes.Scope;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.service.Service;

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
    static Response missingScope(Scope scope, LiveApp app, Service service) {
        String login = Urls.withParameter(
                        Urls.join(service.url(), "/oauth/login"),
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

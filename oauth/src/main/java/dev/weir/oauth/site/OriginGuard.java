package dev.weir.oauth.site;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.service.Origins;

/**
 * Tells a viewer's own requests from those that another site makes their browser send. It goes by headers that no page can
 * set. A request with none of them is not a browser's, and its sender has the cookie by right.
 */
public record OriginGuard(Origins origins) {
    /** Following a link counts too, since the site that has the link cannot see the answer. */
    public boolean allowsCookie(Request request) {
        String origin = request.headers().get("origin");
        if (origin != null) {
            return origins.allows(origin);
        }
        return !isFromElsewhere(request)
                || (request.method().equals("GET")
                        && "document".equals(request.headers().get("sec-fetch-dest")));
    }

    public void requireCookieAllowed(Request request) {
        if (!allowsCookie(request)) {
            String origin = request.headers().get("origin");
            throw new HttpError(
                    403,
                    "ForbiddenOrigin",
                    "A page of " + (origin == null ? "another site" : Quoting.quote(origin))
                            + " may not act for a viewer. The operator can let it with --allow-origin.");
        }
    }

    /** If a stranger's link could begin a sign-in, it could swap the viewer's account for one of the stranger's. */
    public boolean allowsSignIn(Request request) {
        String referrer = request.headers().getOrDefault("referer", "");
        return !isFromElsewhere(request) || origins.allows(referrer.replaceFirst("^(\\w+://[^/]*).*", "$1"));
    }

    private static boolean isFromElsewhere(Request request) {
        String site = request.headers().getOrDefault("sec-fetch-site", "none");
        return !site.equals("none") && !site.equals("same-origin");
    }
}

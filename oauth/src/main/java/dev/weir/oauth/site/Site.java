package dev.weir.oauth.site;

import dev.weir.atproto.http.Urls;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.service.Origins;
import dev.weir.queryapi.service.Service;
import java.net.URI;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * The addresses of sign-in. At an https URL Weir is a confidential client, and on loopback the development client.
 *
 * @param isInSandbox whether the server fetches a client's metadata over plain http, so that Weir is confidential there too
 */
public record Site(Supplier<Service> service, boolean isInSandbox) {
    public static final String LOGIN = "/oauth/login";
    public static final String CALLBACK = "/oauth/callback";
    public static final String SESSION = "/oauth/session";
    public static final String LOGOUT = "/oauth/logout";
    public static final String ACCOUNT = "/oauth/account";
    public static final String JWKS = "/oauth/jwks.json";

    /** Bluesky's PDS shows a client with this path by its host alone. */
    public static final String METADATA = "/oauth-client-metadata.json";

    /** For one who needs only its links. */
    public Site(Supplier<Service> service) {
        this(service, false);
    }

    public URI url() {
        return service.get().url();
    }

    public boolean isSecure() {
        return url().getScheme().equals("https");
    }

    public boolean isConfidential() {
        return isSecure() || isInSandbox;
    }

    /** Whether a server would send a browser back here. */
    public boolean canSignIn() {
        return isSecure() || service.get().isOnLoopback();
    }

    /** A path as a link, which works under any name of this host. */
    public String link(String path) {
        return url().getRawPath() + path;
    }

    /** Leads to the sign-in page. Either may be empty. */
    public String signInLink(String app, String page) {
        URI link = Urls.withParameter(URI.create(link(LOGIN)), "app", app);
        return (page.isEmpty() ? link : Urls.withParameter(link, "return", page)).toString();
    }

    public String absolute(String path) {
        return Origins.of(url()) + link(path);
    }

    /** The development client may not name {@code localhost} here. */
    public String redirectUri() {
        return absolute(CALLBACK).replaceFirst("^http://localhost\\b", "http://127.0.0.1");
    }

    /** The origin whose cookies a request has. On loopback a browser keeps those of each name apart. */
    public String originOf(Request request) {
        String asked = "http://" + request.headers().getOrDefault("host", "").toLowerCase(Locale.ROOT);
        return service.get().isOrigin(asked) ? asked : Origins.of(url());
    }

    /**
     * A server compares each scope that is asked for with the client's list, as text. The development client has its list
     * in its id, and a confidential one in its metadata.
     */
    public String clientId(String scope) {
        if (isConfidential()) {
            return absolute(METADATA);
        }
        URI withRedirect = Urls.withParameter(URI.create("http://localhost"), "redirect_uri", redirectUri());
        return Urls.withParameter(withRedirect, "scope", scope).toString();
    }

    /** Another id of the confidential client, under which no server remembers an earlier list of scopes. */
    public String clientIdOfEdition(String edition) {
        return Urls.withParameter(URI.create(absolute(METADATA)), "edition", edition)
                .toString();
    }
}

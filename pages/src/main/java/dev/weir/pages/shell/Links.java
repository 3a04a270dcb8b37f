package dev.weir.pages.shell;

import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.queryapi.http.html.Stylesheet;
import dev.weir.queryapi.service.Origins;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;

/**
 * The addresses that pages link to. They have no host, so they hold under every name of this service.
 *
 * @param publicUrl with no slash at its end. It may have a path
 * @param hasHost whether they name the host after all, as what is shown on other sites must
 */
public record Links(URI publicUrl, boolean hasHost) {
    /** What the path of every account's, collection's and record's page starts with. */
    public static final String AT = "/at";

    public Links(URI publicUrl) {
        this(publicUrl, false);
    }

    public Links withHost() {
        return new Links(publicUrl, true);
    }

    /** The path starts with a slash, and is encoded. */
    public String to(String path) {
        return (hasHost ? publicUrl.toString() : publicUrl.getRawPath()) + path;
    }

    /** One of these links with the host, for feeds and other sites. An address that has a host stays as it is. */
    public String absolute(String link) {
        return link.startsWith("/") ? Origins.of(publicUrl) + link : link;
    }

    public String asset(String name) {
        return to(Assets.link(name));
    }

    public String stylesheet() {
        return to(Stylesheet.link());
    }

    public String page(AtUri uri) {
        return to(AT + '/' + uri.toString().substring("at://".length()).replace("%", "%25"));
    }

    public String page(RecordUri uri) {
        return page(new AtUri(uri.did(), uri.collection(), uri.rkey()));
    }

    public String page(AtIdentifier account) {
        return page(new AtUri(account, null, null));
    }

    /** Text as one segment of a path, or one value of a query. */
    public static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }
}

package dev.weir.lexicons.media;

import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.StringFormats;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/**
 * The sites that an app lets its records load media from.
 *
 * @param origins as a browser writes them, and so fit for a Content-Security-Policy
 */
public record MediaOrigins(List<String> origins) {
    public static final MediaOrigins NONE = new MediaOrigins(List.of());

    public MediaOrigins {
        origins = List.copyOf(origins);
    }

    /** The address in ASCII, if it is at one of the origins. */
    public Optional<String> admit(String address) {
        return parse(address)
                .filter(url -> origins.contains(Urls.origin(url)))
                .map(URI::toASCIIString)
                .filter(StringFormats::isUri);
    }

    /**
     * An http or https address with no user name. The syntax is strict, with no backslash, space or control character,
     * so that no browser finds another host in it than this does.
     */
    public static Optional<URI> parse(String address) {
        return Urls.tryParseWeb(address);
    }
}

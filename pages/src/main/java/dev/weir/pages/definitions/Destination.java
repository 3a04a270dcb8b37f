package dev.weir.pages.definitions;

import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.pages.shell.Links;
import dev.weir.richtext.model.Target;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a link may lead: to the web, or to a page of this service.
 *
 * @param host null for this service
 */
public record Destination(String address, @Nullable String host) {
    /** Empty for all but an http or https address, an AT-URI and a DID. */
    public static Optional<Destination> of(String written, Links links) {
        String text = written.strip();
        return AtUri.tryParse(Did.isValid(text) ? "at://" + text : text)
                .map(uri -> new Destination(links.page(uri), null))
                .or(() -> Target.web(text).map(web -> new Destination(web.url().toASCIIString(), web.host())));
    }

    public @Nullable String rel() {
        return host == null ? null : "nofollow ugc noreferrer";
    }
}

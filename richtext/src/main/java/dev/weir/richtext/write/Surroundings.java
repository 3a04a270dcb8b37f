package dev.weir.richtext.write;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.syntax.AtUri;
import java.net.URI;
import java.util.Optional;

/** What the page around a document knows. The addresses that it gives are escaped, and otherwise trusted. */
@FunctionalInterface
public interface Surroundings {
    /** The address of one of the author's blobs. Without one, an image is shown as its description. */
    Optional<String> blob(BlobRef blob);

    /** The address from which the page may load an image of another host. Without one, it is shown as a link. */
    default Optional<String> image(URI url) {
        return Optional.empty();
    }

    /** The address of the page of an account, a collection or a record. A DID may have a percent sign of its own. */
    default String page(AtUri uri) {
        return "/at/" + uri.toString().substring("at://".length()).replace("%", "%25");
    }

    /** The address of a hashtag's page. Without one, it is text. */
    default Optional<String> tag(String name) {
        return Optional.empty();
    }

    /**
     * The card of an embedded record or account, as HTML that is written unchanged. Without one, it is shown as a link.
     * A card that shows a document of its own must bound that depth itself.
     */
    default Optional<String> card(AtUri uri) {
        return Optional.empty();
    }

    /** Starts every id, so that a document cannot take those of its page, or of another document on it. */
    default String idPrefix() {
        return "text-";
    }
}

package dev.weir.pages.blog;

import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Link;
import dev.weir.pages.sites.Bar;
import dev.weir.pages.sites.Listing;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A post with its comments.
 *
 * @param body trusted HTML; empty if it has no text that can be read here
 * @param note says who can see it, unless everybody can
 * @param original the address that it claims on the web
 */
public record PostPage(
        Bar bar,
        Teaser post,
        String body,
        String note,
        @Nullable String original,
        List<Link> tags,
        @Nullable Link previous,
        @Nullable Link next,
        Listing<Reply> comments) {
    /**
     * A comment.
     *
     * @param to the name of the author whom it answers, if that comment is on the page
     * @param body trusted HTML
     */
    public record Reply(
            Person person,
            String profile,
            Instant time,
            @Nullable String to,
            String body,
            @Nullable String warning) {}
}

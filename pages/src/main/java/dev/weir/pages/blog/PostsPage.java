package dev.weir.pages.blog;

import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Link;
import dev.weir.pages.sites.Bar;
import dev.weir.pages.sites.Listing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of posts under a heading.
 *
 * @param person whose picture stands beside the heading
 * @param feed the address of the same list in Atom
 * @param empty what to say if there is nothing
 */
public record PostsPage(
        Bar bar,
        String title,
        String text,
        @Nullable Person person,
        @Nullable String feed,
        List<Link> tags,
        Listing<Teaser> posts,
        String empty) {}

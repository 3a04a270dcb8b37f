package dev.weir.pages.sites;

import dev.weir.pages.shell.Link;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The top of a site's pages.
 *
 * @param tabs the first is the site's own address
 * @param here the address of this page, without its query
 * @param signIn null for a viewer who is signed in
 */
public record Bar(
        String name,
        List<Link> tabs,
        String here,
        String searched,
        @Nullable String signIn) {}

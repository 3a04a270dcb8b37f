package dev.weir.pages.home;

import dev.weir.atproto.syntax.RecordUri;
import dev.weir.pages.blog.Teaser;
import dev.weir.pages.explorer.Explorer;
import dev.weir.pages.music.Track;
import dev.weir.pages.sites.Bar;
import dev.weir.pages.sites.Listing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is running here.
 *
 * @param music null if that app is not served; so is {@code posts}
 */
public record HomePage(
        List<Explorer.App> apps,
        @Nullable Music music,
        @Nullable List<Teaser> posts,
        @Nullable RecordUri tour) {
    /** The newest tracks. */
    public record Music(Bar bar, Listing<Track> tracks) {}
}

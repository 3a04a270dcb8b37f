package dev.weir.pages.music;

import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Wording;
import dev.weir.pages.sites.ApiView;
import org.jspecify.annotations.Nullable;

/**
 * An artist, an album or a playlist in a grid.
 *
 * @param person null unless it is an artist
 */
public record Tile(Link link, String detail, @Nullable Person person) {
    static Tile of(ApiView view, Links links) {
        String tracks = view.warning() == null
                ? Wording.count(view.number("/trackCount"), "track")
                : "Warning: " + view.warning();
        return view.kind().equals("artist")
                ? new Tile(Track.artistOf(view, links), "Artist · " + tracks, view.person())
                : new Tile(
                        new Link(nameOf(view), links.to(MusicSite.ROOT + view.path(view.kind()))),
                        kindOf(view) + " · " + tracks,
                        null);
    }

    static String nameOf(ApiView list) {
        return list.textOr("/record/name", "Untitled");
    }

    static String kindOf(ApiView list) {
        return list.kind().equals("album") ? "Album" : "Playlist";
    }
}

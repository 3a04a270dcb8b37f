package dev.weir.pages.music;

import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.sites.ApiView;
import org.jspecify.annotations.Nullable;

/**
 * A track as pages show it.
 *
 * @param audio null if it cannot be played here
 * @param viewerLike the URI of the viewer's like
 * @param warning if there is one, lists show no cover and do not play it
 */
public record Track(
        String uri,
        String cid,
        String link,
        String title,
        Link artist,
        @Nullable String audio,
        @Nullable String cover,
        boolean isGated,
        long seconds,
        long likes,
        long comments,
        @Nullable String viewerLike,
        @Nullable String warning) {
    public static Track of(ApiView view, Links links) {
        return new Track(
                view.uri(),
                view.text("/cid"),
                links.to(MusicSite.ROOT + view.path("track")),
                view.textOr("/record/title", "Untitled"),
                artistOf(view, links),
                view.find("/audio"),
                view.find("/cover"),
                view.json().path("record").has("supportGate"),
                view.number("/record/duration"),
                view.number("/likeCount"),
                view.number("/commentCount"),
                view.find("/viewerLike"),
                view.warning());
    }

    static Link artistOf(ApiView view, Links links) {
        return new Link(view.person().name(), links.to(MusicSite.ROOT + view.accountPath("artist")));
    }

    public String whySilent() {
        return isGated ? "For supporters" : "No audio here";
    }
}

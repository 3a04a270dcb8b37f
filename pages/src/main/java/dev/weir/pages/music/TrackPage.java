package dev.weir.pages.music;

import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Link;
import dev.weir.pages.sites.Bar;
import dev.weir.pages.sites.Listing;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A track with its comments.
 *
 * @param start the second at which the player stands
 * @param stream where a browser hears of the track's changes
 */
public record TrackPage(
        Bar bar,
        Track track,
        Instant time,
        String album,
        String description,
        List<Link> featured,
        Listing<Remark> comments,
        long start,
        String stream) {
    /**
     * A comment.
     *
     * @param link plays the track from its position
     */
    public record Remark(
            String uri,
            Person person,
            String profile,
            String text,
            long millis,
            String link,
            @Nullable String warning) {}

    /** How far along the track a comment is, as a length in SVG. */
    public String place(Remark comment) {
        return String.format(
                Locale.ROOT, "%.2f%%", Math.min(100, comment.millis() / 10.0 / Math.max(1, track.seconds())));
    }
}

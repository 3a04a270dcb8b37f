package dev.weir.pages.music;

import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Link;
import dev.weir.pages.sites.Bar;
import dev.weir.pages.sites.Listing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of tracks under a heading.
 *
 * @param periods other spans of time to rank by. A list that has them is numbered
 * @param period the text of the present one
 * @param empty what to say if there is nothing
 */
public record TracksPage(
        Bar bar,
        Heading heading,
        List<Link> periods,
        String period,
        List<Tile> tiles,
        Listing<Track> tracks,
        String empty) {
    /** The top of the page. It has a picture if it has a person, who is an artist, or an owner, whose list it is. */
    public record Heading(
            String kicker,
            String title,
            String text,
            @Nullable Person person,
            @Nullable Link owner) {
        static Heading plain(String title, String text) {
            return new Heading("", title, text, null, null);
        }
    }
}

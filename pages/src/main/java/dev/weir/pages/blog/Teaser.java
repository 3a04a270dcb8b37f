package dev.weir.pages.blog;

import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Wording;
import dev.weir.pages.sites.ApiView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry, a post or a publication in a list.
 *
 * @param profile the address of its author's page
 * @param warning if there is one, lists show neither summary nor cover
 */
public record Teaser(
        String uri,
        String link,
        String title,
        String summary,
        Person person,
        String profile,
        @Nullable Link publication,
        @Nullable String cover,
        Instant time,
        List<String> facts,
        @Nullable String warning) {
    private static final int SUMMARY = 280;

    public static Teaser of(ApiView view, Links links) {
        List<String> facts = new ArrayList<>();
        for (String noun : List.of("post", "subscriber", "recommend", "comment")) {
            long count = view.number('/' + noun + "Count");
            if (count > 0) {
                facts.add(Wording.count(count, noun));
            }
        }
        Link link = linkTo(view, links);
        return new Teaser(
                view.uri(),
                link.address(),
                link.text(),
                Wording.shorten(view.textOr("/record/description", view.text("/record/subtitle")), SUMMARY),
                view.person(),
                links.to(BlogSite.ROOT + view.accountPath("author")),
                view.view("/publication").map(found -> linkTo(found, links)).orElse(null),
                view.find(view.json().has("icon") ? "/icon" : "/cover"),
                view.time(kindOf(view).equals("entry") ? "/record/createdAt" : "/record/publishedAt"),
                facts,
                view.warning());
    }

    static Link linkTo(ApiView view, Links links) {
        return new Link(
                Wording.shorten(view.textOr("/record/title", view.textOr("/record/name", "Untitled")), SUMMARY),
                links.to(BlogSite.ROOT + view.path(kindOf(view))));
    }

    /** The view that has the whole record. */
    static String kindOf(ApiView view) {
        return switch (view.kind()) {
            case "listedEntry" -> "entry";
            case "listedPost" -> "post";
            case "listedLeafletPost" -> "leafletPost";
            default -> view.kind();
        };
    }
}

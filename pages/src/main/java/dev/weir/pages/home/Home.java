package dev.weir.pages.home;

import dev.weir.atproto.syntax.RecordUri;
import dev.weir.pages.blog.BlogSite;
import dev.weir.pages.blog.Teaser;
import dev.weir.pages.explorer.Explorer;
import dev.weir.pages.music.MusicSite;
import dev.weir.pages.music.Track;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Shell;
import dev.weir.pages.sites.Caller;
import dev.weir.pages.sites.Sites;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code /}: a page for a browser, and for a program what {@code index} answers.
 *
 * @param tour the demo's record that shows the renderers
 */
public record Home(Sites sites, Route index, @Nullable RecordUri tour) implements Route {
    /** The sites that the header leads to. */
    public static List<Link> sections(LiveApps.Snapshot apps) {
        List<Link> sections = new ArrayList<>();
        if (Sites.has(apps, MusicSite.NAMESPACE)) {
            sections.add(new Link("Music", MusicSite.ROOT));
        }
        if (Sites.has(apps, BlogSite.NAMESPACE)) {
            sections.add(new Link("Blog", BlogSite.ROOT));
        }
        sections.add(new Link("Records", Links.AT));
        sections.add(new Link("API", Explorer.ROOT));
        return sections;
    }

    @Override
    public boolean takes(String path) {
        return index.takes(path);
    }

    @Override
    public Response handle(Request request) {
        boolean isBrowser = request.headers().getOrDefault("accept", "").contains("text/html");
        return (isBrowser ? sites.shell().orNotice(request, () -> page(request)) : index.handle(request))
                .varyingWith("Accept");
    }

    private Response page(Request request) {
        request.requireRead();
        Shell shell = sites.shell();
        Links links = shell.links();
        Set<String> served = shell.apps().require().methods().collect(Collectors.toSet());
        HomePage.Music music = null;
        if (served.contains(MusicSite.NAMESPACE + ".getLatestTracks")) {
            Caller api = sites.caller(request, MusicSite.NAMESPACE);
            music = new HomePage.Music(
                    MusicSite.bar(api), api.page("getLatestTracks", 5).map(view -> Track.of(view, links)));
        }
        List<Teaser> posts = served.contains(BlogSite.NAMESPACE + ".getLatestWriting")
                ? sites.caller(request, BlogSite.NAMESPACE)
                        .page("getLatestWriting", 3)
                        .map(view -> Teaser.of(view, links))
                        .items()
                : null;
        Head head = new Head("The backend for apps on the AT Protocol")
                .describedAs("Lexicons in, a verified and hydrated API out.")
                .at(links.to("/"))
                .using("sites/site.css", "sites/music.css", "sites/blog.css", "sites/home.css", "sites/music.js");
        return shell.page(200, request, head, "home/home", new HomePage(Explorer.appsOf(shell), music, posts, tour));
    }
}
